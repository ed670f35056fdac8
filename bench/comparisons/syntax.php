<?php

// The lookup directive, and scope functions on the RFC's sorting and accumulation examples.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $loop = 'namespace App; use function App\run; function run($count, $text, $list) {
        for ($i = $sum = 0; $i < $count; $i++) {
        $sum += strlen($text) + count($list) + (int) is_int($i) + PHP_INT_SIZE; } }
        run((int) getenv("N"), "text", []);';
    foreach (Job::MODES as $mode => $settings) {
        $job = fn (string $name, string $head): Job
            => new Job($bench->write("syntax/$name.php", "<?php $head $loop"), 50_000, $settings);
        $global = $job('global', 'declare(function_and_const_lookup="global");');
        yield new Comparison("Built-ins under `'global'`; $mode", $global, 'no directive', $job('plain', ''));
    }

    $examples = [
        'Sorting' => ['$priorities, &$comparisons', '
            class Priorities { public $table = []; function of($item) { return $this->table[$item]; } }
            function run($items) {
                [$priorities, $comparisons] = [new Priorities(), 0];
                $priorities->table = array_flip($items);
                usort($items, CLOSURE($a, $b) USES {
                    $comparisons++;
                    return $priorities->of($a) <=> $priorities->of($b);
                });
            }'],
        'Accumulation' => ['&$count, &$sum', '
            function run($numbers) {
                [$count, $sum] = ["0", "0"];
                array_walk($numbers, CLOSURE($number) USES {
                    $count = bcadd($count, "1");
                    $sum = bcadd($sum, $number);
                });
            }'],
    ];
    $calls = '$items = array_map(fn ($n) => (string) ($n * 37 % 101), range(1, 100));
        for ($i = (int) getenv("N"); $i > 0; $i--) { run($items); }';
    foreach ($examples as $title => [$uses, $code]) {
        foreach (Job::MODES as $mode => $settings) {
            $job = fn (string $keyword, string $uses): Job => new Job(
                $bench->write(
                    "syntax/$title-$keyword.php",
                    '<?php ' . strtr($code, ['CLOSURE' => $keyword, 'USES' => $uses]) . $calls,
                ),
                // By then the JIT has compiled all that it will: a function is hot after 127 calls.
                300,
                ['extension' => 'bcmath', ...$settings],
            );
            $closure = $job('function', "use ($uses)");
            yield new Comparison("$title of 100 items; $mode", $job('fn', ''), '`use (&…)`', $closure, 1.5);
        }
    }
};
