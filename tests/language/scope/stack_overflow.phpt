--TEST--
A generator that is resumed past the stack's limit ends, as a parent and as a scope function
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80300) {
    die('skip the stack has a limit from PHP 8.3');
}
?>
--INI--
zend.max_allowed_stack_size=256K
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

/** Goes down the C stack until it overflows, and takes the step at the deepest level that can run. */
function at_the_limit($object, $method, ...$arguments)
{
    try {
        return array_map(fn () => at_the_limit($object, $method, ...$arguments), [1])[0];
    } catch (Error) {
        try {
            // Built-ins use the stack without checking it.
            call_user_func(...array_fill(0, 20, 'call_user_func'), ...[[$object, $method], ...$arguments]);
        } catch (Error $error) {
            return substr($error->getMessage(), 0, 23);
        }
        return 'ran';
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

function with_inner($step)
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
    echo $step($holder), "\n";
    $others = [range(1, 20), range(1, 21), range(1, 22), range(1, 23)];
    echo $text, ' ', $make()->current(), "\n";
}

$steps = [
    fn ($holder) => at_the_limit($holder[0], 'next'),
    fn ($holder) => at_the_limit($holder[0], 'throw', new Exception()),
    fn ($holder) => at_the_limit($holder, 'offsetUnset', 0),
];
foreach ($steps as $step) {
    $holder = new ArrayObject([parent_generator()]);
    $closure = $holder[0]->current();
    echo $step($holder), "\n";
    attempt($closure);
    with_inner($step);
}
?>
--EXPECT--
Maximum call stack size
Error: Cannot call scope function: defining scope has exited
Maximum call stack size
iii iii
Maximum call stack size
Error: Cannot call scope function: defining scope has exited
Maximum call stack size
iii iii
Maximum call stack size
Error: Cannot call scope function: defining scope has exited
Maximum call stack size
iii iii
