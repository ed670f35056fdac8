--TEST--
A generator that its parent's end cuts short is an escape if anything but a local still refers to it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Holder
{
    public static $kept;
    public $property;
}

function delegate($inner)
{
    yield from $inner;
}
function started($generator)
{
    $generator->current();
    return $generator;
}
function rows($use)
{
    $rows = started((fn () {
        yield 1;
        yield 2;
    })());
    return $use($rows);
}
$holder = new Holder();
$ways = [
    'returned' => fn ($rows) => $rows,
    'array' => fn ($rows) => [[$rows]],
    'property' => fn ($rows) => ($holder->property = $rows) && 1,
    'static' => fn ($rows) => (Holder::$kept = $rows) && 1,
    'global' => fn ($rows) => ($GLOBALS['kept'] = $rows) && 1,
    'closure' => fn ($rows) => fn () => $rows,
    'trace' => fn ($rows) => new Exception(),
    'iterator' => fn ($rows) => new IteratorIterator($rows),
    'delegate' => fn ($rows) => started(delegate($rows)),
    'while throwing' => fn ($rows) => (Holder::$kept = $rows) && throw new Exception('on its way'),
    'local' => fn ($rows) => $rows->current(),
    'local delegate' => fn ($rows) => started(delegate($rows))->current(),
    'weak' => fn ($rows) => WeakReference::create($rows),
    'cycle' => function ($rows) {
        $cycle = new Holder();
        $cycle->property = [$cycle, $rows];
    },
    'finished' => fn ($rows) => [iterator_count(Holder::$kept = $rows)],
];
ini_set('zend.exception_ignore_args', 0);
foreach ($ways as $name => $use) {
    echo "$name: ";
    attempt(fn () => rows($use));
}

function yields($isShown)
{
    $rows = started((fn () {
        yield 1;
        yield 2;
    })());
    $isShown ? yield $rows : yield from $rows;
}
function declares_again()
{
    foreach ([1, 2] as $_) {
        $make = fn () {
            yield 1;
        };
        $first ??= started($make());
    }
    return $first;
}
function in_fiber($isKept)
{
    $rows = (fn () {
        Fiber::suspend();
        yield 1;
    })();
    $fiber = new Fiber(started(...));
    $fiber->start($rows);
    return $isKept ? $rows : null;
}
function evaluates($end)
{
    return eval('$rows = started((fn () { yield 1; })());' . $end);
}
$parents = [
    'yielded' => fn () => iterator_to_array(yields(true)),
    'yielded, parent dropped' => fn () => yields(true)->current(),
    'delegated to, parent dropped' => fn () => yields(false)->current(),
    'declared again' => declares_again(...),
    'in a Fiber' => fn () => in_fiber(true),
    'in a Fiber, local' => fn () => in_fiber(false),
    'eval, returned' => fn () => evaluates('return $rows;'),
    'eval, left in a variable' => fn () => evaluates(''),
    'eval, unset' => fn () => evaluates('unset($rows);'),
    'eval, finished' => fn () => evaluates('$rows->next();'),
];
foreach ($parents as $name => $parent) {
    echo "$name: ";
    attempt($parent);
}

// The main script's variables are its locals.
$last = [started(delegate((fn () {
    try {
        yield 1;
    } finally {
        echo "closed\n";
    }
})()))];
?>
--EXPECT--
returned: Error: Scope function closure must not outlive the declaring scope
array: Error: Scope function closure must not outlive the declaring scope
property: Error: Scope function closure must not outlive the declaring scope
static: Error: Scope function closure must not outlive the declaring scope
global: Error: Scope function closure must not outlive the declaring scope
closure: Error: Scope function closure must not outlive the declaring scope
trace: Error: Scope function closure must not outlive the declaring scope
iterator: Error: Scope function closure must not outlive the declaring scope
delegate: Error: Scope function closure must not outlive the declaring scope
while throwing: Exception: on its way
local: 1
local delegate: 1
weak: {}
cycle: null
finished: [2]
yielded: Error: Scope function closure must not outlive the declaring scope
yielded, parent dropped: Error: Scope function closure must not outlive the declaring scope
delegated to, parent dropped: 1
declared again: Error: Scope function closure must not outlive the declaring scope
in a Fiber: Error: Scope function closure must not outlive the declaring scope
in a Fiber, local: null
eval, returned: Error: Scope function closure must not outlive the declaring scope
eval, left in a variable: Error: Scope function closure must not outlive the declaring scope
eval, unset: null
eval, finished: null
closed
