<?php

// The cost of one piece of a job, when the job is 10 or 100 times as large.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $job = fn (string $name, int $size, string $code): Job => new Job(
        $bench->write("scaling/$name-$size.php", "<?php \$size = $size; $code"),
        1,
        unitsPerRequest: $size,
    );
    $loaders = 'while ($size--) { spl_autoload_register_function_loader(fn () => null); } function_exists("absent");';
    [$many, $few] = [$job('loaders', 10_000, $loaders), $job('loaders', 1000, $loaders)];
    yield new Comparison('A loader among 10,000', $many, '1,000', $few);
    $name = 'spl_autoload_register_function_loader(fn () => null); function_exists(str_repeat("N", $size));';
    yield new Comparison('A byte of a 1 MB name', $job('name', 1 << 20, $name), '100 kB', $job('name', 100_000, $name));

    $loads = function (int $size) use ($bench, $job): Job {
        $map = [];
        for ($n = 0; $n < $size; $n++) {
            $map["f$n"] = $bench->write("scaling/functions/f$n.php", "<?php function f$n() {}");
        }
        return $job('loads', $size, 'autoload_add_function_map(' . var_export($map, true) . ');
            $before = memory_get_usage(); for ($n = 0; $n < $size; $n++) { "f$n"(); }
            getenv("MEMORY") && print("\n" . (memory_get_usage() - $before) / $size);');
    };
    [$many, $few] = [$loads(100_000), $loads(1000)];
    yield new Comparison('A load from a map, of 100,000', $many, '1,000', $few);
    $memory = fn (Job $job): float => floatval(Bench::lastLine($job->command($bench->php, 2), ['MEMORY' => '1']));
    yield new Figure('Memory for a load, of 100,000', $memory($many), '1,000', $memory($few), 'bytes');
};
