--TEST--
A failed load unwinds unfinished calls and temporaries once
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => $name === 'throws' ? throw new Exception('thrown') : null);
foreach ([fn () => throws(), fn () => absent()] as $_) {
    attempt($_);
}
attempt(fn () => max(new Noisy('argument'), [new Noisy('temporary'), throws()]));
attempt(fn () => max(new Noisy('argument'), [new Noisy('temporary'), absent()]));
attempt(fn () => max(new Noisy('argument'), [new Noisy('temporary'), strtolower('THROWS')()]));
?>
--EXPECT--
Exception: thrown
Error: Call to undefined function absent()
destroyed argument
destroyed temporary
Exception: thrown
destroyed argument
destroyed temporary
Error: Call to undefined function absent()
destroyed argument
destroyed temporary
Exception: thrown
