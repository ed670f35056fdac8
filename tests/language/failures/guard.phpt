--TEST--
A name is not loaded again while it is being loaded
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register(fn ($name) => print("class $name\n"));
spl_autoload_register_function_loader(function ($name) {
    echo "asked for $name\n";
    if ($name === 'outer') {
        attempt(fn () => OUTER());
        attempt(fn () => [function_exists('\Outer'), is_callable('outer'), class_exists('outer')]);
        attempt(fn () => inner());
    }
    define_function($name);
});
attempt(fn () => outer());
?>
--EXPECT--
asked for outer
Error: Call to undefined function OUTER()
class outer
[false,false,false]
asked for inner
"inner"
"outer"
