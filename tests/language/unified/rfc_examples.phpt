--TEST--
One callback serves several types, and learns which one is wanted
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$callback = function ($name, $type) {
    echo "$name $type\n";
    match ($type) {
        php\AUTOLOAD_FUNCTION => eval("function $name() {}"),
        php\AUTOLOAD_CONSTANT => define($name, $name),
    };
};
php\autoload_register($callback, php\AUTOLOAD_FUNCTION | php\AUTOLOAD_CONSTANT);
foo();
FOO;
attempt(fn () => new foo());
var_dump(php\autoload_unregister($callback, php\AUTOLOAD_FUNCTION), php\autoload_unregister($callback, php\AUTOLOAD_FUNCTION));
attempt(fn () => [BAR, function_exists('bar')]);
var_dump(php\autoload_unregister($callback), php\autoload_unregister($callback), defined('BAZ'));
?>
--EXPECT--
foo 2
FOO 4
Error: Class "foo" not found
bool(true)
bool(false)
BAR 4
["BAR",false]
bool(true)
bool(false)
bool(false)
