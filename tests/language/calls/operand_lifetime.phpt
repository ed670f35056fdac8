--TEST--
A temporary callee is freed when stock PHP frees it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Invokable extends Noisy
{
    public function __invoke()
    {
        echo "invoked\n";
    }
}
register_lazy_loader();
(new Invokable('after its call'))();
attempt(fn () => (new Noisy('though not callable'))());
attempt(fn () => [new Noisy('with a bad method'), 'missing']());
attempt(fn () => str_repeat('x', 2)());
?>
--EXPECT--
invoked
destroyed after its call
destroyed though not callable
Error: Object of type Noisy is not callable
destroyed with a bad method
Error: Call to undefined method Noisy::missing()
asked for xx
Error: Call to undefined function xx()
