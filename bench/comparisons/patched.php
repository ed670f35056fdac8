<?php

// PHP 8.4 with php-src-patch, against the same build without it.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    [$patched, $unpatched] = [$bench->build('8.4-patched'), $bench->build('8.4-unpatched')];
    foreach (Job::MODES as $mode => $settings) {
        $job = new Job(__DIR__ . '/../workloads/calls.php', 50_000, $settings, ['KIND' => 'mixed']);
        $stock = $job->on($unpatched)->withoutExtension();
        yield new Comparison("Calls that resolve; $mode", $job->on($patched), 'unpatched', $stock, 1.002);
    }
    $firstUse = new FirstUse($bench);
    [$function, $class] = [$firstUse->job('function', 0)->on($patched), $firstUse->job('class', 0)->on($patched)];
    yield new Comparison('First call, userland loader', $function, 'a class, same loader', $class, 1.1);
};
