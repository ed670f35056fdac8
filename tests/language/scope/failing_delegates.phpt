--TEST--
The exception of a delegate goes to the generator that delegates, and leaves its caller alone
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function suspended_parent()
{
    $closure = fn () {
    };
    yield;
}

function throwing_parent($yieldsParent)
{
    $fail = fn () {
        throw new Exception('from the delegate');
    };
    if ($yieldsParent) {
        // This is freed with the delegate, while the exception is on its way.
        $parent = suspended_parent();
        $parent->current();
    }
    yield $parent ?? 'value';
    $fail();
}

function escaping_parent()
{
    yield 'value';
    return fn () {
    };
}

function catching($make)
{
    try {
        yield from $make();
    } catch (Throwable $thrown) {
        yield $thrown->getMessage();
    }
}

function passing($make)
{
    yield from $make();
}

function collect($generator)
{
    foreach ($generator as $item) {
        $items[] = is_string($item) ? $item : $item::class;
        unset($item);
    }
    return $items;
}

foreach ([fn () => throwing_parent(false), fn () => throwing_parent(true), escaping_parent(...)] as $make) {
    attempt(fn () => collect(catching($make)));
    attempt(fn () => collect(passing($make)));
}
?>
--EXPECT--
["value","from the delegate"]
Exception: from the delegate
["Generator","from the delegate"]
Exception: from the delegate
["value","Scope function closure must not outlive the declaring scope"]
Error: Scope function closure must not outlive the declaring scope
