--TEST--
Recursion through ever new names ends in an Error, on any stack
--INI--
memory_limit=1G
zend.max_allowed_stack_size=1M
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => ('name' . ++$GLOBALS['depth'])());
$run = function () {
    $GLOBALS['depth'] = 0;
    try {
        start();
    } catch (Error $error) {
        echo json_encode([str_ends_with($error->getMessage(), 'Infinite recursion?'), $GLOBALS['depth'] > 100]), "\n";
    }
};
$run();
(new Fiber($run))->start();
?>
--EXPECT--
[true,true]
[true,true]
