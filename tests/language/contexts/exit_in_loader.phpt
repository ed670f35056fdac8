--TEST--
exit in a loader runs no catch or finally block, and shutdown functions can load the same name
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => isset($GLOBALS['late']) ? define_function($name) : exit("exit\n"));
register_shutdown_function(fn () => print(($GLOBALS['late'] = 'wanted')() . "\n"));
try {
    max(new Noisy('argument'), call_user_func('wanted'));
} catch (Throwable) {
    echo "caught\n";
} finally {
    echo "finally\n";
}
?>
--EXPECT--
exit
destroyed argument
wanted
