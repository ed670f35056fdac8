--TEST--
A scope function that yields sees the parent's changes, and is closed when the parent ends
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function()
{
    $x = 'a';
    $generate = fn ($step) {
        try {
            $x .= yield $step => $x;
            yield from (function () {
                yield 'delegate';
            })();
            yield $x;
        } catch (Exception $caught) {
            yield "caught with $x";
        } finally {
            $log[] = "finally with $x";
            echo end($log), "\n";
        }
    };
    $first = $generate(5);
    echo $step, ' ', $first->key(), ' ', $first->current(), "\n";
    attempt(fn () => $generate(6));
    $x = 'b';
    echo $first->send('c'), " $x\n";
    $x = 'd';
    echo $first->throw(new Exception()), ' ', $caught::class, "\n";
    $x = 'e';
    unset($first, $caught);
    echo count($log), "\n";

    $references = fn &() {
        yield $x;
    };
    foreach ($references() as &$value) {
        $value = 'by reference';
    }
    $second = $generate(1);
    $second->current();
    $GLOBALS['closed'] = $second;
}
attempt(parent_function(...));
var_dump($closed->valid());

function not_started()
{
    $GLOBALS['late'] = (fn () {
        yield 1;
    })();
}
attempt(not_started(...));
attempt(fn () => $late->current());
?>
--EXPECT--
5 5 a
Error: Cannot recursively call scope function
delegate bc
caught with d Exception
finally with e
1
finally with by reference
Error: Scope function closure must not outlive the declaring scope
bool(false)
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
