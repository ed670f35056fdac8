<?php

// Warm requests of the applications in examples/ on PHP 8.4, against stock Composer with -a and no extension.

declare(strict_types=1);

namespace Bench;

require_once __DIR__ . '/../../tests/support/process.php';
require_once __DIR__ . '/../../tests/support/Fpm.php';

return static function (Bench $bench): \Generator {
    $routes = [
        'Laravel, JSON' => ['laravel', '/api/greetings/world'],
        'Laravel, page' => ['laravel', '/books'],
        'Symfony, form' => ['symfony', '/orders/12'],
    ];
    [$defaults, $both, $stock] = [Application::DEFAULTS, Application::BOTH_SETTINGS, Application::STOCK];
    // The plugin's settings, PHP's, whether we and they preload, what they are called, and a target for each route.
    $ways = [
        'defaults' => [$defaults, Job::OPCACHE, false, false, 'stock', [0.96, 0.99, 1.0]],
        'classmap' => [Application::CLASSMAP, Job::OPCACHE, false, false, 'stock', []],
        'both settings' => [$both, Job::OPCACHE, false, false, 'stock', [0.87, 0.93, 1.0]],
        'both settings, tracing JIT' => [$both, Job::TRACING, false, false, 'stock, JIT', [0.9, 0.95, 1.0]],
        'both settings, preloading' => [$both, Job::OPCACHE, true, true, 'stock, preloading', [0.96, 0.96, 1.0]],
        'defaults, no opcache' => [$defaults, Job::NO_OPCACHE, false, false, 'stock, no opcache', [1.0, 1.0, 1.0]],
        'both settings, no opcache' => [$both, Job::NO_OPCACHE, false, false, 'stock, no opcache', [1.0, 1.0, 1.0]],
        'stock with preloading' => [$stock, Job::OPCACHE, true, false, 'stock', []],
    ];

    [$php, $meter, $memory] = [$bench->build('8.4'), new RouteMeter($bench), []];
    foreach (array_keys($routes) as $index => $route) {
        [$name, $uri] = $routes[$route];
        foreach ($ways as $way => [$plugin, $settings, $wePreload, $theyPreload, $against, $targets]) {
            if (!$bench->wants($title = "$route; $way")) {
                continue;
            }
            $ours = new Route($php, new Application($bench, $name, $plugin), $uri, $settings, $wePreload);
            $theirs = new Route($php, new Application($bench, $name, $stock), $uri, $settings, $theyPreload);
            $meter->add($title, $ours, $against, $theirs, $targets[$index] ?? null);
            if ($plugin !== $stock) {
                [$ours, $theirs] = [$ours->memory() / 1024, $theirs->memory() / 1024];
                $memory[] = new Figure("Peak memory at worst: $title", $ours, $against, $theirs, 'kB', 1.02);
            }
        }
    }
    [$ratios, $labels] = [[], ['defaults' => 'by default', 'both settings' => 'with two settings']];
    foreach ($meter->results() as $result) {
        [$route, $way] = [...explode('; ', $result->title), ''];
        if (isset($labels[$way])) {
            $ratios[$route][$labels[$way]] = ($result->instructions[0] ?? NAN) / ($result->instructions[1] ?? NAN);
        }
        yield $result;
    }
    Chart::draw($bench->write('applications.svg', ''), $ratios);
    usort($memory, fn (Figure $a, Figure $b): int => $a->ours / $a->theirs <=> $b->ours / $b->theirs);
    yield from array_slice($memory, -1);
};
