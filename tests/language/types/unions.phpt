--TEST--
callable|string loads nothing, and other unions load where they would throw
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
attempt(fn () => (fn (callable|string $value) => $value)('lazy_string'));
attempt(fn () => (fn (callable|int $value) => $value)('lazy_int'));
attempt(fn () => (fn (callable|false $value) => $value)('lazy_false'));
attempt(fn () => eval('declare(strict_types=1); return (fn (callable|bool $value) => $value)("lazy_strict");'));
attempt(fn () => (fn (int $value) => $value)('lazy_not_callable'));
?>
--EXPECT--
"lazy_string"
asked for lazy_int
"lazy_int"
asked for lazy_false
"lazy_false"
asked for lazy_strict
"lazy_strict"
TypeError: {closure}(): Argument #1 ($value) must be of type int, string given
