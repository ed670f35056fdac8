--TEST--
A mask must have known bits, and a list exactly one
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

foreach ([0, 16, 17, -1] as $type) {
    attempt(fn () => php\autoload_register('strlen', $type));
}
attempt(fn () => php\autoload_unregister('strlen', 16));
attempt(fn () => php\autoload_list(3));
attempt(fn () => php\autoload_list(0));
attempt(fn () => php\autoload_register('strlen'));
attempt(fn () => php\autoload_register('absent', 1));
attempt(fn () => php\autoload_register('spl_autoload_call', 1));
attempt(fn () => php\autoload_register('spl_autoload_call_function_loader', 2));
attempt(fn () => autoload_add_function_map('map'));
attempt(fn () => defined());
attempt(fn () => array_map('php\autoload_list', [1, 2, 4, 8]));
?>
--EXPECT--
ValueError: php\autoload_register(): Argument #2 ($type) must be a combination of the php\AUTOLOAD_* constants
ValueError: php\autoload_register(): Argument #2 ($type) must be a combination of the php\AUTOLOAD_* constants
ValueError: php\autoload_register(): Argument #2 ($type) must be a combination of the php\AUTOLOAD_* constants
ValueError: php\autoload_register(): Argument #2 ($type) must be a combination of the php\AUTOLOAD_* constants
ValueError: php\autoload_unregister(): Argument #2 ($type) must be a combination of the php\AUTOLOAD_* constants
ValueError: php\autoload_list(): Argument #1 ($type) must be exactly one of the php\AUTOLOAD_* constants
ValueError: php\autoload_list(): Argument #1 ($type) must be exactly one of the php\AUTOLOAD_* constants
ArgumentCountError: php\autoload_register() expects at least 2 arguments, 1 given
TypeError: php\autoload_register(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
ValueError: php\autoload_register(): Argument #1 ($callback) must not be the spl_autoload_call() function
ValueError: php\autoload_register(): Argument #1 ($callback) must not be the spl_autoload_call_function_loader() function
TypeError: autoload_add_function_map(): Argument #1 ($map) must be of type array, string given
ArgumentCountError: defined() expects at least 1 argument, 0 given
[[],[],[],[]]
