--TEST--
callable parameters load: plain, nullable, named, defaulted and variadic
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
define('FALLBACK', strtolower('LAZY_DEFAULT'));
function plain($first, callable $callback, ?callable $optional = null)
{
    return [$callback(), $optional ? $optional() : null];
}
function defaulted(callable $callback = FALLBACK)
{
    return $callback();
}
function variadic($first, callable ...$callbacks)
{
    return array_map(fn ($callback) => $callback(), $callbacks);
}
function by_reference(callable &$callback)
{
    return $callback();
}
function generator(callable $callback)
{
    yield $callback();
}
attempt(fn () => plain(0, 'lazy_a', 'lazy_b'));
attempt(fn () => plain(optional: 'lazy_c', callback: '\lazy_d', first: 0));
attempt(fn () => defaulted());
attempt(fn () => variadic(0, 'lazy_e', fn () => 'closure', 'lazy_f', 'lazy_e', key: 'lazy_g'));
attempt(fn () => variadic(0, 42, 'lazy_after_a_bad_one'));
attempt(fn () => variadic(0, 'lazy_h', 'absent', 'lazy_never'));
$name = 'lazy_i';
attempt(fn () => by_reference($name));
attempt(fn () => generator('lazy_j')->current());
attempt(fn () => array_map('defaulted', ['lazy_k']));
?>
--EXPECT--
asked for lazy_a
asked for lazy_b
["lazy_a","lazy_b"]
asked for lazy_d
asked for lazy_c
["lazy_d","lazy_c"]
asked for lazy_default
"lazy_default"
asked for lazy_e
asked for lazy_f
asked for lazy_g
{"0":"lazy_e","1":"closure","2":"lazy_f","3":"lazy_e","key":"lazy_g"}
TypeError: variadic(): Argument #2 must be of type callable, int given
asked for lazy_h
asked for absent
TypeError: variadic(): Argument #3 must be of type callable, string given
asked for lazy_i
"lazy_i"
asked for lazy_j
"lazy_j"
asked for lazy_k
["lazy_k"]
