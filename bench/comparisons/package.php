<?php

// A request that uses 5 functions of a package with 500 files.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $package = new Package($bench);
    $scripts = ['empty' => $package->empty(), 'eager' => $package->files(false), 'lazy' => $package->files(true)];
    $job = fn (string $name, bool $isWarm): Job => new Job(
        $scripts[$name],
        $isWarm ? 20 : 2,
        $isWarm ? Job::OPCACHE : Job::NO_OPCACHE,
        unitsPerRequest: 1,
        withExtension: $name === 'lazy',
    );
    foreach (['warm opcache' => [true, 0.1], 'no opcache' => [false, 0.15]] as $title => [$isWarm, $target]) {
        [$lazy, $eager, $empty] = [$job('lazy', $isWarm), $job('eager', $isWarm), $job('empty', $isWarm)];
        yield new Comparison("What the package adds, $title", $lazy, 'eager', $eager, $target, $empty);
    }
    $memory = fn (string $name): float
        => intval(Bench::lastLine($job($name, false)->command($bench->php, 1), ['MEMORY' => '1'])) / 1024;
    [$lazy, $eager] = [$memory('lazy') - $memory('empty'), $memory('eager') - $memory('empty')];
    yield new Figure('Memory that the package adds, no opcache', $lazy, 'eager', $eager, 'kB');
};
