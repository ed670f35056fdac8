--TEST--
Errors that are not about a missing function ask no loader
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
class Custom extends TypeError
{
}
attempt(fn () => throw new Error('Call to undefined function lazy_a()'));
attempt(fn () => throw new Custom('lazy_b'));
attempt(fn () => 'Lazy::method'());
attempt(fn () => ['lazy_c']());
attempt(fn () => (fn (callable $a) => 0)());
attempt(fn () => (fn (int $a, callable $b) => 0)('x', 'lazy_d'));
attempt(fn () => array_map('lazy_e'));
?>
--EXPECTF--
Error: Call to undefined function lazy_a()
Custom: lazy_b
Error: Class "Lazy" not found
Error: Array callback must have exactly two elements
ArgumentCountError: Too few arguments to function {closure}(), 0 passed in %s on line 13 and exactly 1 expected
TypeError: {closure}(): Argument #1 ($a) must be of type int, string given
ArgumentCountError: array_map() expects at least 2 arguments, 1 given
