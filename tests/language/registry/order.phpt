--TEST--
Loaders run in order until one defines the function
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$loader = fn ($label, $defines = false) => function ($name) use ($label, $defines) {
    echo "$label\n";
    $defines && define_function($name);
};
var_dump(spl_autoload_register_function_loader($second = $loader('second')));
spl_autoload_register_function_loader($loader('third', true));
spl_autoload_register_function_loader($loader('never'));
spl_autoload_register_function_loader(prepend: true, callback: $loader('first'));
var_dump(spl_autoload_register_function_loader($second, true), count(spl_autoload_function_loaders()));
wanted();
var_dump(spl_autoload_unregister_function_loader($second), spl_autoload_unregister_function_loader($second));
wanted_too();
var_dump(spl_autoload_functions(), class_exists('wanted'));
?>
--EXPECT--
bool(true)
bool(true)
int(4)
first
second
third
bool(true)
bool(false)
first
third
array(0) {
}
bool(false)
