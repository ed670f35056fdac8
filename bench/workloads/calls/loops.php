<?php

declare(strict_types=1);

namespace Bench\Calls;

/** @param callable(int): int $callback */
function apply(callable $callback, int $n): int
{
    return $callback($n);
}

function call_builtin(int $count): int
{
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += abs($i);
    }
    return $sum;
}

function call_eager(int $count): int
{
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += eager($i);
    }
    return $sum;
}

function call_lazy(int $count): int
{
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += lazy($i);
    }
    return $sum;
}

/** @param callable(int): int $name */
function call_variable(int $count, callable $name): int
{
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += $name($i) + \call_user_func($name, $i) + apply($name, $i);
    }
    return $sum;
}

function call_temporary(int $count): int
{
    $callbacks = ['Bench\Calls\lazy', eager(...)];
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += $callbacks[0]($i) + $callbacks[1]($i);
    }
    return $sum;
}
