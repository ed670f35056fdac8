--TEST--
An error handler that runs during compilation may load, as it may load a class
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
set_error_handler(fn () => print(lazy_in_handler() . "\n"));
eval('function deprecated_order($optional = 1, $required) {}');
?>
--EXPECT--
asked for lazy_in_handler
lazy_in_handler
