--TEST--
Signals and a sampling profiler see only real frames during many misses
--EXTENSIONS--
pcntl
posix
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$script = temporary_directory(['storm.php' => <<<'PHP'
    <?php
    function takes(callable $f) { return $f(); }
    function misses($n) { $f = "c$n"; return eval("return a$n();") + "b$n"() + $f() + takes("d$n"); }
    function look() {
        foreach (debug_backtrace() as $frame) {
            str_starts_with($frame['file'] ?? __FILE__, __FILE__) && ($frame['line'] ?? 1) > 0 || exit('a false frame');
        }
        $GLOBALS['looks']++;
    }
    spl_autoload_register_function_loader(fn ($name) => eval("function $name() { return 1; }"));
    $looks = 0;
    pcntl_async_signals(true);
    pcntl_signal(SIGUSR1, 'look');
    if (!$sender = pcntl_fork()) {
        for ($parent = posix_getppid(); posix_getppid() === $parent; usleep(1)) { posix_kill($parent, SIGUSR1); }
        exit;
    }
    if (extension_loaded('excimer')) {
        $profiler = new ExcimerProfiler();
        $profiler->setPeriod(0.00001);
        $profiler->start();
    }
    for ($n = $sum = 0; $n < 5000 || $looks < 500; $n++) { $sum += misses($n); }
    posix_kill($sender, SIGKILL);
    isset($profiler) && $profiler->stop();
    foreach (isset($profiler) ? $profiler->flush() : [] as $sample) {
        foreach ($sample->getTrace() as $frame) { str_starts_with($frame['file'], __FILE__) || exit('a false sample'); }
    }
    // Excimer's timer threads crash a process that exits under them.
    usleep(100_000);
    echo $sum === 4 * $n ? 'right' : 'wrong', "\n";
    PHP]) . '/storm.php';
$extensions = array_filter(['posix', 'excimer'], fn ($name) => is_file(ini_get('extension_dir') . "/$name.so"));
foreach (MODES as $mode => $settings) {
    echo "$mode: ", run([...php_command($settings + ['extension' => $extensions, 'memory_limit' => -1]), $script]);
}
?>
--EXPECT--
plain: right
opcache: right
tracing: right
function: right
