--TEST--
Partial application loads the function, and the callables that it binds
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80600) {
    echo 'skip partial application came with PHP 8.6';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

// phpcs:disable -- newer than PHP_CodeSniffer
register_lazy_loader('return [__FUNCTION__, ...$args];');
function apply(callable $callback, $value)
{
    return $callback($value);
}
class Holder
{
    const NAME = 'lazy_class_constant';
    const CALLEE = lazy_constant(?, 2);
    const BOUND = apply('lazy_constant_argument', ?);
    const NAMED = apply(value: ?, callback: self::NAME);
}
attempt(fn () => lazy_callee(?, 2)(1));
attempt(fn () => apply('lazy_bound', ?)(1));
attempt(fn () => array_map('lazy_builtin', ?)([1]));
attempt(fn () => apply(value: ?, callback: 'lazy_named')(1));
attempt(fn () => apply(?, 1)('lazy_late'));
attempt(fn () => apply('absent', ?));
attempt(fn () => (Holder::CALLEE)(1));
attempt(fn () => (Holder::BOUND)(1));
attempt(fn () => (Holder::NAMED)(1));
?>
--EXPECT--
asked for lazy_callee
["lazy_callee",1,2]
asked for lazy_bound
["lazy_bound",1]
asked for lazy_builtin
[["lazy_builtin",1]]
asked for lazy_named
["lazy_named",1]
asked for lazy_late
["lazy_late",1]
asked for absent
TypeError: apply(): Argument #1 ($callback) must be of type callable, string given
asked for lazy_constant
["lazy_constant",1,2]
asked for lazy_constant_argument
["lazy_constant_argument",1]
asked for lazy_class_constant
["lazy_class_constant",1]
