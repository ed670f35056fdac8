<?php

// Whole requests and processes that autoload no function.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $empty = $bench->write('requests/empty.php', '<?php');
    yield Comparison::withStock('An empty request', new Job($empty, 500, unitsPerRequest: 1), 1.02);

    $laravel = $bench->write('requests/laravel.php', <<<'PHP'
        <?php
        error_reporting(E_ALL & ~E_DEPRECATED);
        require '/usr/share/php/Illuminate/autoload.php';
        $app = new Illuminate\Foundation\Application(__DIR__);
        $app->instance('config', new Illuminate\Config\Repository());
        $app->instance('request', $request = Illuminate\Http\Request::create('/users/7'));
        foreach (['Cache', 'Database', 'Filesystem', 'Session', 'Validation', 'View'] as $part) {
            $app->register("Illuminate\\$part\\{$part}ServiceProvider");
        }
        $app->boot();
        $app['router']->get('users/{id}', fn ($id) => collect(['id' => $id]));
        $app['router']->dispatch($request)->getContent() === '{"id":"7"}' || exit(1);
        PHP);
    $extensions = ['extension' => 'ctype,mbstring', 'include_path' => '/usr/share/php'];
    $warm = new Job($laravel, 10, [...$extensions, ...Job::OPCACHE], unitsPerRequest: 1);
    yield Comparison::withStock('Laravel starts and routes a request, warm opcache', $warm, 1.003);
    // The JIT is still compiling during the first dozen requests.
    $traced = new Job($laravel, 50, [...$extensions, ...Job::TRACING], unitsPerRequest: 1);
    yield Comparison::withStock('Laravel starts and routes a request, tracing JIT', $traced, 1.01);
    // Its counters start anew with each request, so by default it compiles little of so short a one.
    $thresholds = ['opcache.jit_hot_func' => '1', 'opcache.jit_hot_loop' => '1'];
    $traced = new Job($laravel, 50, [...$extensions, ...Job::TRACING, ...$thresholds], unitsPerRequest: 1);
    yield Comparison::withStock('The same, with every function and loop hot', $traced);
    $cold = new Job($laravel, 1, $extensions, unitsPerRequest: 1);
    yield Comparison::withStock('Laravel starts and routes a request, no opcache', $cold, 1.01);

    $numeric = $bench->write('requests/numeric.php', '<?php function run($count) {
        for ($i = $sum = 0; $i < $count; $i++) { $sum += ($i * $i) % 7 + abs($i); } return $sum; }
        run((int) getenv("N"));');
    $jit = (new Job($numeric, 200_000, Job::FUNCTION_JIT))->on($bench->build('8.4'));
    yield Comparison::withStock('A numeric loop; whole-function JIT, PHP 8.4', $jit, 1.05);

    $status = $bench->write('requests/status.php', '<?php
        preg_match("/VmRSS:\s*(\d+)/", file_get_contents("/proc/self/status"), $match); echo $match[1];');
    $ours = new Job($status, 1, Job::NO_OPCACHE, inServer: false);
    [$ours, $stock] = [$ours->command($bench->php, 1), $ours->withoutExtension()->command($bench->php, 1)];
    $time = Meter::fastest(200, [fn () => Bench::run($ours), fn () => Bench::run($stock)]);
    yield new Figure('A process starts and ends', $time[0] * 1e3, 'no extension', $time[1] * 1e3, 'ms', null, 0.5);
    [$ours, $stock] = [intval(Bench::run($ours)) / 1024, intval(Bench::run($stock)) / 1024];
    yield new Figure('Its resident memory', $ours, 'no extension', $stock, 'MB', maxDifference: 1);
};
