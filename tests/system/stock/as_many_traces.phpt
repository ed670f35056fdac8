--TEST--
With no loader, the tracing JIT compiles as many traces as on stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

[$library, $sections] = ['', ''];
foreach (range(0, 39) as $n) {
    $library .= "const SIZE_$n = $n; function held_$n(\$n, \$size = SIZE_$n) { return \$n + \$size; }\n";
    $sections .= "function section_$n(\$n) { return held_$n(\$n) + (defined('DEBUG_$n') ? 1 : SIZE_$n); }\n";
    $sections .= "for (\$i = 0; \$i < 150; \$i++) { \$sum += section_$n(\$i); }\n";
}
$loop = fn ($use) => "function loop(\$names) { for (\$i = \$sum = 0; \$i < 500; \$i++) { \$sum += $use; } return \$sum; }";
$pages = [
    'calls' => $loop('held_1($i) + held_2($i, 1)'),
    'constants' => $loop('SIZE_1 + SIZE_2'),
    'defined()' => $loop('(defined("ABSENT") ? 1 : 2) + (int) defined("SIZE_1")'),
    'calls through an array' => $loop('$names[0]($i)'),
    'many sections' => $sections . $loop('1'),
];
$directory = temporary_directory(['library.php' => "<?php $library"]);
// One line for each trace that is compiled.
$settings = ['opcache.jit_debug' => 1 << 14] + MODES['tracing'];

foreach ($pages as $label => $page) {
    write_files($directory, ['main.php' => "<?php require __DIR__ . '/library.php'; \$sum = 0; $page echo 'sum ' . (\$sum + loop(['held_3'])) . PHP_EOL;"]);
    [$stock, $ours] = array_map(function ($withExtension) use ($directory, $settings) {
        $output = run_requests(40, "$directory/main.php", $settings, withExtension: $withExtension);
        preg_match_all('/sum \d+/', $output, $sums);
        return preg_match_all('/---- TRACE \d+ compiled/', $output) . ' traces, ' . json_encode(array_count_values($sums[0]));
    }, [false, true]);
    echo preg_match('/^[1-9].*:40}$/', $stock) ? '' : "stock PHP: $stock\n";
    compare($label, $stock, $ours);
}
?>
--EXPECT--
calls: same
constants: same
defined(): same
calls through an array: same
many sections: same
