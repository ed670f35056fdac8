--TEST--
Generated programs give, lazily under each JIT mode, what they give eagerly in the interpreter
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/JitProgram.php';

$hot = ['opcache.jit_hot_loop' => 8, 'opcache.jit_hot_func' => 8, 'opcache.jit_hot_side_exit' => 2];
$modes = [
    'tracing' => ['opcache.jit' => 'tracing'],
    'tracing, hot early' => ['opcache.jit' => 'tracing'] + $hot,
    'tracing, no optimiser' => ['opcache.jit' => 'tracing', 'opcache.optimization_level' => 0],
    'function' => ['opcache.jit' => 'function'],
    'function, no optimiser' => ['opcache.jit' => 'function', 'opcache.optimization_level' => 0],
    'function, local registers' => ['opcache.jit' => 1105],
    'function, level 3' => ['opcache.jit' => 1203],
    'function, at first call' => ['opcache.jit' => 1214],
    'function, when hot' => ['opcache.jit' => 1235] + $hot,
];
$directory = temporary_directory();
$script = "$directory/program.php";
$wrong = array_fill_keys(array_keys($modes), []);
foreach (range(1, getenv('TEST_SEEDS') ?: 20) as $seed) {
    write_files($directory, (new Tests\JitProgram($seed))->files());
    $eager = run_requests(1, $script, [], ['EAGER' => 1], withExtension: false);
    if (!preg_match('/^([-\d.E+ ]+\n){12}$/', $eager)) {
        exit("seed $seed is no valid program:\n$eager");
    }
    foreach ($modes as $mode => $settings) {
        // A later request starts with compiled code, and with every function missing again.
        $settings += ['max_execution_time' => 10];
        $run = fn ($environment, $withExtension) => run_requests(3, $script, $settings, $environment, $withExtension)
            . run([...php_command($settings, 'php', $withExtension), $script], $environment);
        $lazy = $run([], true);
        // The JITs have faults of their own, some of which print garbage. A function's result is not our fault if
        // stock PHP gets it wrong too, but the whole-function JIT of PHP 8.4 and later must be right even then.
        $mistakes = fn ($output) => array_map(
            fn ($line) => $line % 12,
            array_keys(array_diff_assoc(explode("\n", str_repeat($eager, 4)), explode("\n", $output))),
        );
        $unexplained = function () use ($mistakes, $lazy, $run, $settings) {
            $left = $mistakes($lazy);
            // This JIT picks a function's counter by its address, so stock PHP shows some faults only now and then.
            for ($tries = $settings['opcache.jit'] === 1235 ? 300 : 1; $left && $tries > 0; $tries--) {
                $left = array_diff($left, $mistakes($run(['EAGER' => 1], false)));
            }
            return $left;
        };
        $isStockFault = fn () => (str_starts_with($mode, 'tracing') || PHP_VERSION_ID < 80400)
            && substr_count($lazy, "\n") === 48
            && !$unexplained();
        if ($lazy !== str_repeat($eager, 4) && !$isStockFault()) {
            $wrong[$mode][] = $seed;
        }
    }
}
foreach ($wrong as $mode => $seeds) {
    echo "$mode: ", $seeds ? 'WRONG for seeds ' . implode(', ', $seeds) : 'right', "\n";
}
?>
--EXPECT--
tracing: right
tracing, hot early: right
tracing, no optimiser: right
function: right
function, no optimiser: right
function, local registers: right
function, level 3: right
function, at first call: right
function, when hot: right
