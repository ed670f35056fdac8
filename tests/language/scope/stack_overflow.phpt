--TEST--
A generator that is resumed past the stack's limit ends, as a parent and as a scope function
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80300) {
    die('skip the stack has a limit from PHP 8.3');
}
?>
--INI--
zend.max_allowed_stack_size=768K
--FILE--
<?php

/** Starts generators in one another until the C stack overflows, and takes the step from the last that could run. */
function at_the_limit($step)
{
    try {
        foreach (at_the_limit($step) as $result) {
            yield $result;
        }
    } catch (Error) {
        try {
            $step();
            yield 'ran';
        } catch (Error $error) {
            yield substr($error->getMessage(), 0, 23);
        }
    }
}

function parent_generator()
{
    $text = str_repeat('p', 3);
    try {
        yield fn () {
            return $text;
        };
    } finally {
        $text .= 'f';
    }
}

function as_parent($step)
{
    $holder = new ArrayObject([parent_generator()]);
    $closure = $holder[0]->current();
    $ending = at_the_limit(fn () => $step($holder))->current();
    try {
        return [$ending, $closure()];
    } catch (Error $error) {
        return [$ending, $error->getMessage()];
    }
}

function as_scope_function($step)
{
    $text = str_repeat('i', 3);
    $make = fn () {
        try {
            yield $text;
        } finally {
            $text .= 'f';
        }
    };
    $holder = new ArrayObject([$make()]);
    $holder[0]->current();
    return [at_the_limit(fn () => $step($holder))->current(), "$text", $make()->current()];
}

$steps = [
    fn ($holder) => $holder[0]->next(),
    fn ($holder) => $holder[0]->throw(new Error('ran')),
    fn ($holder) => $holder->offsetUnset(0),
];
foreach ($steps as $step) {
    foreach (['as_parent', 'as_scope_function'] as $case) {
        // The step may just fit, so each try starts a little further down.
        $padding = [];
        do {
            $padding[] = 'call_user_func';
            $result = call_user_func(...$padding, ...[$case, $step]);
        } while (!str_starts_with($result[0], 'Maximum') && count($padding) < 100);
        echo implode(', ', $result), "\n";
    }
}
?>
--EXPECT--
Maximum call stack size, Cannot call scope function: defining scope has exited
Maximum call stack size, iii, iii
Maximum call stack size, Cannot call scope function: defining scope has exited
Maximum call stack size, iii, iii
Maximum call stack size, Cannot call scope function: defining scope has exited
Maximum call stack size, iii, iii
