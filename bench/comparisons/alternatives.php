<?php

// The ways to use 5 functions of a package with 500, as php-fpm round trips with warm opcache.

declare(strict_types=1);

namespace Bench;

use Tests\Fpm;

require_once __DIR__ . '/../../tests/support/process.php';
require_once __DIR__ . '/../../tests/support/Fpm.php';

return static function (Bench $bench): \Generator {
    $package = new Package($bench);
    [$eager, $lazy] = [$package->files(withPlugin: false), $package->files(withPlugin: true)];
    $preload = ['opcache.preload' => dirname($eager) . '/vendor/autoload.php', 'opcache.preload_user' => 'root'];
    $patched = $bench->build('8.4-patched');
    // The script, whether it has the extension, its settings, and its PHP.
    $ways = [
        'An empty Composer project' => [$package->empty(), false, [], $bench->php],
        'Eager files' => [$eager, false, [], $bench->php],
        'One concatenated file' => [$package->concatenated(), false, [], $bench->php],
        'Opcache preloading' => [$package->preloaded(), false, $preload, $bench->php],
        'Static methods' => [$package->staticMethods(), false, [], $bench->php],
        'The plugin' => [$lazy, true, [], $bench->php],
        'The plugin, hook_execute_ex=1' => [$lazy, true, ['function_autoload.hook_execute_ex' => '1'], $bench->php],
        'The plugin, patched engine' => [$lazy, true, [], $patched],
    ];

    $start = static function (string $script, bool $withExtension, array $settings, string $php): \Closure {
        /** @var array<string, string> $settings */
        $job = (new Job($script, 20, [...Job::OPCACHE, ...$settings], unitsPerRequest: 1))->on($php);
        $job = $withExtension ? $job : $job->withoutExtension();
        $fpm = new Fpm([], command: ["$php/bin/php-fpm", ...$job->options($php)]);
        if ($fpm->get($script) !== '') {
            throw new \RuntimeException("$script failed under php-fpm");
        }
        return static function () use ($fpm, $script): void {
            for ($count = 0; $count < 20; $count++) {
                $fpm->get($script);
            }
        };
    };
    // One worker is up to a tenth slower than the next for all its life, so each way gets several.
    $rounds = [];
    for ($round = 0; $round < 15; $round++) {
        $rounds[] = Meter::fastest(60, array_map(fn (array $way): \Closure => $start(...$way), array_values($ways)));
    }
    $microseconds = [];
    foreach (array_keys($ways) as $index => $title) {
        $microseconds[$title] = Meter::median(array_column($rounds, $index)) * 1e6 / 20;
    }
    foreach ($microseconds as $title => $time) {
        yield new Figure($title, $time, 'an empty project', reset($microseconds), 'µs');
    }
};
