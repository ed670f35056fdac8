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
    $modes = [
        'interpreter' => [Job::OPCACHE, true],
        'tracing JIT, command line' => [Job::TRACING, false],
        'tracing JIT, server' => [Job::TRACING, true],
    ];
    foreach ($modes as $mode => [$settings, $inServer]) {
        foreach ($kinds as $kind => $title) {
            $job = new Job(__DIR__ . '/../workloads/calls.php', 50_000, $settings, ['KIND' => $kind], 0, $inServer);
            // Under a JIT, these may pay for a guard or for an operand that is freed separately.
            $isEdited = $settings !== Job::OPCACHE && in_array($kind, ['mixed', 'lazy', 'temporary'], true);
            yield Comparison::withStock("$title; $mode", $job, $isEdited ? null : 1.002);
        }
    }

    // Opcache compiles the caller before any loader is registered, and each request loads the function anew.
    $calls = 20_000;
    foreach (['tracing JIT' => Job::TRACING, 'whole-function JIT' => Job::FUNCTION_JIT] as $mode => $settings) {
        $job = new Job(__DIR__ . '/../workloads/entry_script.php', 20, $settings, ['CALLS' => "$calls"], $calls);
        yield Comparison::withStock("Function that a loader defined, from the entry script; $mode, server", $job);
    }
};
