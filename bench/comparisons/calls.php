<?php

// Calls that resolve, with a loader registered.

declare(strict_types=1);

namespace Bench;

return static function (): \Generator {
    $kinds = [
        'mixed' => 'All of the calls below',
        'builtin' => 'Built-in, unqualified in a namespace',
        'eager' => 'Function of an included file',
        'lazy' => 'Function that a loader defined',
        'variable' => 'Name in a variable, call_user_func(), callable parameter',
        'temporary' => 'Name or closure in an array element',
    ];
    foreach (['interpreter' => Job::OPCACHE, 'tracing JIT' => Job::TRACING] as $mode => $settings) {
        foreach ($kinds as $kind => $title) {
            $job = new Job(__DIR__ . '/../workloads/calls.php', 50_000, $settings, ['KIND' => $kind]);
            yield Comparison::withStock("$title; $mode", $job, 1.002);
        }
    }
};
