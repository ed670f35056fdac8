--TEST--
Maps are asked in order, then the loaders, and a file that defines nothing is no error
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'nothing.php' => '<?php echo "nothing.php\n";',
    'both.php' => '<?php namespace App; echo "both.php\n"; function Wanted() { return 1; } const Wanted = 2;',
    'never.php' => '<?php echo "never.php\n";',
]);
register_lazy_loader();
$first = ['app\wanted' => "$directory/nothing.php", 'lazy' => "$directory/nothing.php"];
autoload_add_function_map($first);
autoload_add_function_map($second = ['app\wanted' => "$directory/both.php"]);
autoload_add_function_map($third = ['app\wanted' => "$directory/never.php"]);
autoload_add_constant_map(map: $constants = ['app\Wanted' => "$directory/both.php"]);
var_dump(autoload_get_function_maps() === [$first, $second, $third], autoload_get_constant_maps() === [$constants]);
$first['app\wanted'] = 'a later change';
attempt(fn () => defined('App\WANTED'));
attempt(fn () => APP\WANTED());
attempt(fn () => APP\Wanted);
attempt(fn () => lazy());
?>
--EXPECT--
bool(true)
bool(true)
false
nothing.php
both.php
1
2
asked for lazy
"lazy"
