<?php

// Code that could load a name, in a process that has no loader or map.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    // The optimiser sees one file at a time, so it can fold none of these into a loop.
    $bench->write('no-loader/library.php', '<?php
        const MARGIN = 3;
        function low_bits($n) { return $n & 7; }');
    $loop = fn (string $statement, string $mode, string $after = ''): Job => new Job(
        $bench->write('no-loader/' . md5($statement . $after) . '.php', <<<PHP
            <?php
            require __DIR__ . '/library.php';
            function pad(\$width, \$margin = MARGIN) { return \$width + \$margin; }
            function run(\$count, \$callbacks) {
                for (\$i = \$sum = 0; \$i < \$count; \$i++) { $statement }
                $after
                return \$sum;
            }
            run((int) getenv('N'), ['low_bits']);
            PHP),
        50_000,
        Job::MODES[$mode] ?? [],
    );

    foreach (array_keys(Job::MODES) as $mode) {
        yield Comparison::withStock("A call with a constant default; $mode", $loop('$sum = pad($sum);', $mode), 1.1);
    }
    foreach (array_keys(Job::MODES) as $mode) {
        $job = $loop('if (defined("ABSENT")) { $sum++; }', $mode);
        $target = $mode === 'interpreter' ? 1.5 : null;
        yield Comparison::withStock("defined() of an absent name; $mode", $job, $target);
    }

    // Each site runs once in a request, so nothing that it caches is used again.
    [$helpers, $sections] = ['', ''];
    foreach (range(0, 249) as $n) {
        $helpers .= "const WIDTH_$n = $n; function cell_$n(\$width) { return \$width & 15; }\n";
        $cells = array_map(fn (int $k): string => sprintf('cell_%d(WIDTH_%1$d)', ($n + 61 * $k) % 250), range(0, 3));
        $sections .= "function row_$n() { return " . implode(' + ', $cells) . "; } \$width += row_$n();\n";
    }
    $bench->write('no-loader/helpers.php', "<?php $helpers");
    $page = $bench->write('no-loader/page.php', "<?php require __DIR__ . '/helpers.php'; \$width = 0; $sections");
    $job = new Job($page, 300, Job::TRACING, unitsPerRequest: 1);
    yield Comparison::withStock('A page of 1,000 calls and 1,000 constants; tracing JIT', $job, 1.1);

    // From PHP 8.4, a function that gives up its registers is several times slower.
    $php84 = $bench->build('8.4');
    $arithmetic = '$sum = ($sum + ($i >> 1)) & 0xfffff;';
    $job = $loop($arithmetic, 'whole-function JIT', 'low_bits($sum);')->on($php84);
    yield Comparison::withStock('A numeric loop, then a call; whole-function JIT, PHP 8.4', $job, 1.1);

    // What each edit costs, in a loop that does nothing else.
    $jits = ['tracing JIT', 'whole-function JIT'];
    $edits = [
        'defined() of a present name' => ['if (defined("MARGIN")) { $sum++; }', array_keys(Job::MODES)],
        'defined() of an absent name, as a value' => ['$sum = defined("ABSENT");', array_keys(Job::MODES)],
        'A constant of another file' => ['$sum += MARGIN;', $jits],
        'A call to a function of another file' => ['$sum += low_bits($i);', $jits],
        'A call through an array element' => ['$sum += $callbacks[0]($i);', $jits],
    ];
    foreach ($edits as $title => [$statement, $modes]) {
        foreach ($modes as $mode) {
            yield Comparison::withStock("$title; $mode", $loop($statement, $mode));
        }
    }
    $job = $loop("$arithmetic low_bits(\$sum);", 'whole-function JIT')->on($php84);
    yield Comparison::withStock('A numeric loop with a call in it; whole-function JIT, PHP 8.4', $job);
};
