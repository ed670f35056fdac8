<?php

// The single operations that the manual lists, picked from the other groups.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    // By group, each row's title there and in the manual.
    $picks = [
        'no-loader' => [
            'defined() of an absent name; interpreter' => '`defined()` of an absent name',
            'A constant of another file; tracing JIT' => 'A constant; tracing JIT',
            'A call through an array element; tracing JIT' => 'A call through an array element; tracing JIT',
            'A call to a function of another file; whole-function JIT' => 'A call to another file; whole-function JIT',
            'A numeric loop with a call in it; whole-function JIT, PHP 8.4' => 'Arithmetic around such a call',
        ],
        'calls' => [
            'Function that a loader defined; interpreter' => 'A call to a function that has been loaded',
            'Function that a loader defined; tracing JIT, server' => 'The same; tracing JIT',
        ],
        'first-call' => ['Userland loader, stack depth 0' => 'The call that loads a function'],
        'patched' => [
            'Calls that resolve; tracing JIT' => 'Patched PHP: calls that load nothing; tracing JIT',
            'First call, userland loader' => 'Patched PHP: the call that loads a function',
        ],
        'syntax' => [
            "Built-ins under `'global'`; interpreter" => "Built-ins under the directive `'global'`",
            'Sorting of 100 items; interpreter' => 'Sorting 100 items with a scope function',
        ],
    ];
    foreach ($picks as $group => $titles) {
        /** @var \Closure(Bench): \Generator<int, Comparison> $comparisons */
        $comparisons = require __DIR__ . "/$group.php";
        $rows = array_column([...$comparisons($bench)], null, 'title');
        foreach ($titles as $there => $here) {
            $row = $rows[$there] ?? throw new \LogicException("the group $group has no row \"$there\"");
            yield new Comparison($here, $row->subject, $row->against, $row->baseline, $row->target, $row->floor);
        }
    }
};
