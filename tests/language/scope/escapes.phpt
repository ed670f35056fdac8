--TEST--
However a closure escapes, the caller gets one Error, and no later call reaches the frame
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Holder
{
    public static $kept;
    public $property;
}

function escape($how)
{
    $local = str_repeat('x', 3);
    $closure = fn () {
        return $local;
    };
    try {
        foreach ([1] as $_) {
            return $how($closure);
        }
    } catch (Error) {
        echo "the parent caught it\n";
    }
}
$map = new WeakMap();
$key = new Holder();
$ways = [
    'returned' => [fn ($closure) => [Holder::$kept = $closure], fn () => Holder::$kept],
    'property' => [fn ($closure) => $key->property = $closure, fn () => $key->property],
    'WeakMap' => [fn ($closure) => ($map[$key] = $closure) && 1, fn () => $map[$key]],
    'trace' => [fn ($closure) => (Holder::$kept = new Exception()) && 1, fn () => Holder::$kept->getTrace()[0]['args'][0]],
    'Reflection' => [fn ($closure) => (Holder::$kept = new ReflectionFunction($closure)) && 1, fn () => Holder::$kept->invoke(...)],
    '__invoke' => [fn ($closure) => (Holder::$kept = $closure->__invoke(...)) && 1, fn () => Holder::$kept],
    'while throwing' => [fn ($closure) => (Holder::$kept = $closure) && throw new Exception('on its way'), fn () => Holder::$kept],
];
ini_set('zend.exception_ignore_args', 0);
foreach ($ways as $name => [$store, $fetch]) {
    echo "-- $name\n";
    attempt(fn () => escape($store));
    attempt($fetch());
}

function returns_it()
{
    $closure = fn () {
    };
    return $closure;
}
try {
    $escaped = returns_it();
} catch (Error $error) {
    echo $error->getMessage(), ', in the caller: ', json_encode([$error->getLine() === __LINE__ - 2, $error->getTrace()]), "\n";
}
?>
--EXPECT--
-- returned
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- property
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- WeakMap
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- trace
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- Reflection
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- __invoke
Error: Scope function closure must not outlive the declaring scope
Error: Cannot call scope function: defining scope has exited
-- while throwing
Exception: on its way
Error: Cannot call scope function: defining scope has exited
Scope function closure must not outlive the declaring scope, in the caller: [true,[]]
