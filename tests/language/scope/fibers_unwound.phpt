--TEST--
A Fiber that is suspended inside when the parent ends is unwound to the end of the call
--INI--
error_reporting=E_ALL & ~E_DEPRECATED
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function($inFinally)
{
    $text = 'shared';
    $inner = fn () {
        try {
            Fiber::suspend();
        } catch (Throwable) {
            echo "caught inside\n";
        } finally {
            echo "finally sees $text\n";
            if ($inFinally()) {
                return 'returned';
            }
        }
    };
    $outer = WeakReference::create($kept = fn () {
        return $inner();
    });
    $GLOBALS['fiber'] = new Fiber(function () use ($outer) {
        try {
            echo $outer->get()();
        } catch (Error $error) {
            return $error->getMessage();
        }
    });
    $GLOBALS['fiber']->start();
    $text = 'the last value';
    return 'parent returned';
}
foreach ([fn () => false, fn () => true, fn () => Fiber::suspend(), fn () => throw new Exception('from finally')] as $inFinally) {
    attempt(fn () => parent_function($inFinally));
    gc_collect_cycles();
    attempt(fn () => [$fiber->isSuspended(), $fiber->resume(), $fiber->getReturn()]);
}
attempt(fn () => parent_function(fn () => false));
$fiber = null;

function local_fiber()
{
    $fiber = new Fiber(fn () {
        Fiber::suspend();
    });
    $fiber->start();
    return $GLOBALS['escapes'] ? $fiber : 'no escape';
}
foreach ([false, true] as $escapes) {
    attempt(local_fiber(...));
}
?>
--EXPECT--
finally sees the last value
"parent returned"
[true,null,"Scope function closure must not outlive the declaring scope"]
finally sees the last value
"parent returned"
[true,null,"Scope function closure must not outlive the declaring scope"]
finally sees the last value
FiberError: Cannot suspend in a force-closed fiber
[true,null,"Scope function closure must not outlive the declaring scope"]
finally sees the last value
Exception: from finally
[true,null,"Scope function closure must not outlive the declaring scope"]
finally sees the last value
"parent returned"
"no escape"
Error: Scope function closure must not outlive the declaring scope
