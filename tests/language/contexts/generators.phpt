--TEST--
Functions load in generators, as they run, delegate and are destroyed
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return implode(",", [__FUNCTION__, ...$args]);');
function inner()
{
    try {
        yield lazy_around(yield 'first', lazy_after_resume());
        yield 'never';
    } finally {
        echo lazy_on_destruction(), "\n";
    }
}
function outer()
{
    yield from inner();
}
$generator = outer();
echo $generator->current(), "\n", $generator->send('sent'), "\n";
unset($generator);
attempt(fn () => iterator_to_array((fn () => yield max(new Noisy('argument'), yield, absent()))()));
?>
--EXPECT--
asked for lazy_around
first
asked for lazy_after_resume
lazy_around,sent,lazy_after_resume
asked for lazy_on_destruction
lazy_on_destruction
asked for absent
destroyed argument
Error: Call to undefined function absent()
