--TEST--
Parents that delegate to an iterator, which has suspended their Fiber, end with the request
--ENV--
USE_ZEND_ALLOC=0
MALLOC_PERTURB_=85
GLIBC_TUNABLES=glibc.malloc.tcache_count=0
--FILE--
<?php

class Suspending implements IteratorAggregate
{
    public function getIterator(): Iterator
    {
        yield 'first';
        Fiber::suspend();
    }
}

function delegating($source)
{
    (fn () {
        $steps = 1;
    })();
    yield from $source;
}

$shared = delegating(delegating(new Suspending()));
[$running, $waiting] = [delegating($shared), delegating($shared)];
echo $running->current(), ' ', $waiting->current(), "\n";
$kept = $fiber = new Fiber(function () use ($running, $waiting, $shared) {
    $running->next();
});
$fiber->start();
echo "end\n";
?>
--EXPECT--
first first
end
