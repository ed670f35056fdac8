--TEST--
disable_functions removes our functions, and a loader may then supply one
--INI--
disable_functions=function_exists,spl_autoload_function_loaders,array_map
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

attempt(fn () => function_exists('strlen'));
attempt(fn () => spl_autoload_function_loaders());
spl_autoload_register_function_loader(fn ($name) => define_function($name, 'return "polyfill";'));
attempt(fn () => array_map('abs', []));
?>
--EXPECT--
Error: Call to undefined function function_exists()
Error: Call to undefined function spl_autoload_function_loaders()
"polyfill"
