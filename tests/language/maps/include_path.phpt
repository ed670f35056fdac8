--TEST--
Mapped files go through stream wrappers, phars, include_path and open_basedir
--EXTENSIONS--
phar
--INI--
phar.readonly=0
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';
require __DIR__ . '/../../support/Memory.php';

$directory = temporary_directory(['in/relative.php' => '<?php function relative() { return 1; }', 'outside.php' => '']);
(new Phar("$directory/in/a.phar"))->addFromString('f.php', '<?php function archived() { return 2; }');
Tests\Memory::$files['lazy://f'] = '<?php function wrapped() { return 3; }';
php\autoload_register(fn ($scheme) => stream_wrapper_register($scheme, Tests\Memory::class), php\AUTOLOAD_STREAM);
autoload_add_function_map([
    'relative' => 'relative.php',
    'archived' => "phar://$directory/in/a.phar/f.php",
    'wrapped' => 'lazy://f',
    'outside' => "$directory/outside.php",
]);
set_include_path("$directory/in");
attempt(fn () => [relative(), archived(), wrapped()]);
ini_set('open_basedir', "$directory/in:/dev/null");
attempt(fn () => @outside());
?>
--EXPECTF--
[1,2,3]
Error: Error during autoloading from function map. Entry "outside" failed to open "%s"
  previous Error: Failed opening required '%s' (include_path='%s')
