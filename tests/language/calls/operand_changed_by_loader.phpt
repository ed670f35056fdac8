--TEST--
A loader may overwrite the variable that holds the name
--SKIPIF--
<?php

if (PHP_DEBUG && in_array(getenv('TEST_MODE'), ['tracing', 'function'])) {
    echo 'skip with a JIT, a debug build loads before the call reads the variable';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    $GLOBALS['name'] = null;
    define_function($name);
});
$name = str_repeat('a', 3);
echo $name(), "\n";
$name = str_repeat('b', 3);
echo call_user_func($name), "\n";
?>
--EXPECT--
aaa
bbb
