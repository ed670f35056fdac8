--TEST--
function_autoload.hook_execute_ex makes callable|bool exact, with one pass for each miss
--INI--
function_autoload.hook_execute_ex=1
opcache.jit=disable
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => $name === 'throws' ? throw new Exception('from the loader') : 0);
register_lazy_loader();
function either(callable|bool $value, callable|bool ...$more)
{
    return [$value, ...$more];
}
function returns($prefix, $suffix): callable|bool
{
    return $prefix . $suffix;
}
function generator(callable|bool $value)
{
    yield $value;
    yield $value;
}
function &through_finally(&$name): callable|bool
{
    try {
        return $name;
    } finally {
        $other = strlen("$name!" . strrev($name)) + strlen(strtoupper($name));
    }
}
attempt(fn () => either('lazy_a', 'lazy_b', true, key: 'lazy_c'));
attempt(fn () => either('absent'));
attempt(fn () => either('throws'));
attempt(fn () => iterator_to_array(generator('absent_in_generator')));
attempt(fn () => (fn (callable $value) => $value)('absent'));
attempt(fn () => (fn (callable|bool|string $value) => $value)('lazy_string'));
attempt(fn () => eval('declare(strict_types=1); return either("absent");'));
attempt(fn () => returns('lazy_', 'returned'));
attempt(fn () => returns('thr', 'ows'));
attempt(fn () => lazy_call());
$name = 'lazy_by_reference';
attempt(fn () => through_finally($name));
?>
--EXPECT--
asked for lazy_a
asked for lazy_b
asked for lazy_c
{"0":"lazy_a","1":"lazy_b","2":true,"key":"lazy_c"}
asked for absent
[true]
Exception: from the loader
asked for absent_in_generator
[true,true]
asked for absent
TypeError: {closure}(): Argument #1 ($value) must be of type callable, string given
"lazy_string"
asked for absent
TypeError: either(): Argument #1 ($value) must be of type callable|bool, string given
asked for lazy_returned
"lazy_returned"
TypeError: returns(): Return value must be of type callable|bool, string returned
  previous Exception: from the loader
asked for lazy_call
"lazy_call"
asked for lazy_by_reference
"lazy_by_reference"
