--TEST--
Arguments are checked and converted by the engine's rules
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => print("asked for $name\n"));
set_error_handler(fn ($level, $message) => print("$message\n"));
attempt(fn () => function_exists());
attempt(fn () => function_exists('a', true, 3));
attempt(fn () => function_exists([]));
attempt(fn () => function_exists('a', []));
attempt(fn () => function_exists(12, 'yes'));
attempt(fn () => function_exists('a', 0));
attempt(fn () => function_exists(null));
attempt(fn () => function_exists('a', unknown: 1));
attempt(fn () => function_exists(autoload: true));
attempt(fn () => eval('declare(strict_types=1); function_exists("a", 1);'));
attempt(fn () => eval('declare(strict_types=1); spl_autoload_call_function_loader(1);'));
attempt(fn () => spl_autoload_call_function_loader(1.5));
attempt(fn () => spl_autoload_register_function_loader());
attempt(fn () => spl_autoload_register_function_loader('absent'));
attempt(fn () => spl_autoload_register_function_loader(null));
attempt(fn () => spl_autoload_register_function_loader('strlen', []));
attempt(fn () => spl_autoload_unregister_function_loader(1));
attempt(fn () => spl_autoload_function_loaders(1));
?>
--EXPECT--
ArgumentCountError: function_exists() expects at least 1 argument, 0 given
ArgumentCountError: function_exists() expects at most 2 arguments, 3 given
TypeError: function_exists(): Argument #1 ($function) must be of type string, array given
TypeError: function_exists(): Argument #2 ($autoload) must be of type bool, array given
asked for 12
false
false
function_exists(): Passing null to parameter #1 ($function) of type string is deprecated
false
Error: Unknown named parameter $unknown
ArgumentCountError: function_exists(): Argument #1 ($function) not passed
TypeError: function_exists(): Argument #2 ($autoload) must be of type bool, int given
TypeError: spl_autoload_call_function_loader(): Argument #1 ($function_name) must be of type string, int given
asked for 1.5
null
ArgumentCountError: spl_autoload_register_function_loader() expects at least 1 argument, 0 given
asked for absent
TypeError: spl_autoload_register_function_loader(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
TypeError: spl_autoload_register_function_loader(): Argument #1 ($callback) must be a valid callback, no array or string given
TypeError: spl_autoload_register_function_loader(): Argument #2 ($prepend) must be of type bool, array given
TypeError: spl_autoload_unregister_function_loader(): Argument #1 ($callback) must be a valid callback, no array or string given
ArgumentCountError: spl_autoload_function_loaders() expects exactly 0 arguments, 1 given
