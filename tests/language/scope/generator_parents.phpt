--TEST--
A generator's scope functions work while it is suspended, and end with it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function counter($hasFinally)
{
    [$count, $noisy] = [0, new Noisy('local')];
    $add = fn ($amount) {
        return $count += $amount;
    };
    if (!$hasFinally) {
        yield WeakReference::create($add);
        yield $count;
        return;
    }
    try {
        yield WeakReference::create($add);
    } catch (Exception) {
        yield "caught at $count";
    } finally {
        echo 'finally at ', $add(100), "\n";
    }
}
foreach ([false, true] as $hasFinally) {
    $generator = counter($hasFinally);
    $generator->current()->get()(2);
    echo $hasFinally ? $generator->throw(new Exception()) : $generator->send(0), "\n";
    $generator = null;

    $generator = counter($hasFinally);
    $escaped = $generator->current()->get();
    attempt(function () use (&$generator) {
        $generator = null;
    });
    attempt(fn () => $escaped(1));
}

function driven()
{
    $text = 'start';
    yield fn ($generator) {
        $text .= ' inside';
        $generator->next();
        $text .= " {$generator->current()}";
        attempt($generator->next(...));
        return $text;
    };
    $text .= ' parent';
    yield $text;
}
$generator = driven();
attempt(fn () => $generator->current()($generator));
?>
--EXPECT--
2
destroyed local
destroyed local
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
caught at 2
finally at 102
destroyed local
finally at 100
destroyed local
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
Error: Scope function closure must not outlive the declaring scope
"start inside parent start inside parent"
