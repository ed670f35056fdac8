--TEST--
A dependency map loads names as a file is included, ahead of any global
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'lib/early.php' => '<?php namespace N; function early() { return trim("x"); }',
    'lib/late.php' => '<?php namespace N; return [join([]), E_ALL];',
    'lib/bad.php' => '<?php echo "not reached\n";',
    'other/late.php' => '<?php echo "another folder\n";',
]);
register_lazy_loader();
spl_autoload_register_function_loader(fn ($name) => define_function($name));
php\autoload_register(fn ($name) => define($name, 'own'), php\AUTOLOAD_CONSTANT);
require "$directory/lib/early.php";
autoload_add_dependency_map([
    'early.php' => ['N\trim' => php\AUTOLOAD_FUNCTION],
    'lib/late.php' => ['N\join' => php\AUTOLOAD_FUNCTION, 'N\E_ALL' => php\AUTOLOAD_CONSTANT],
    'bad.php' => ['N\x' => php\AUTOLOAD_CLASS],
]);
attempt(N\early(...));
require "$directory/other/late.php";
attempt(fn () => require "$directory/lib/late.php");
attempt(fn () => require "$directory/lib/bad.php");
?>
--EXPECT--
asked for N\trim
"N\\trim"
another folder
asked for N\join
["N\\join","own"]
TypeError: Error during autoloading from dependency map. Entry "bad.php" expected an array from name to php\AUTOLOAD_FUNCTION or php\AUTOLOAD_CONSTANT
