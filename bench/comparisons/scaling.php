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
    $name = 'spl_autoload_register_function_loader(fn () => null); function_exists(str_repeat("N", $size));';
    $loads = 'spl_autoload_register_function_loader(fn ($name) => eval("function $name() {}"));
        while ($size--) { "f$size"(); }';
    yield new Comparison(
        'A loader among 10,000',
        $job('loaders', 10_000, $loaders),
        '1,000',
        $job('loaders', 1000, $loaders),
    );
    yield new Comparison('A byte of a 1 MB name', $job('name', 1 << 20, $name), '100 kB', $job('name', 100_000, $name));
    yield new Comparison('A load among 100,000', $job('loads', 100_000, $loads), '1,000', $job('loads', 1000, $loads));
};
