--TEST--
spl_autoload_call() cannot be a class loader, although the classmap wraps it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

attempt(fn () => spl_autoload_register('spl_autoload_call'));
attempt(fn () => spl_autoload_register('\SPL_autoload_call', prepend: true));
attempt(fn () => spl_autoload_functions());
?>
--EXPECT--
ValueError: spl_autoload_register(): Argument #1 ($callback) must not be the spl_autoload_call() function
ValueError: spl_autoload_register(): Argument #1 ($callback) must not be the spl_autoload_call() function
[]
