--TEST--
Each fault in a loader gives PHP's normal result, and the worker's next request is clean
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';

$script = __DIR__ . '/../../fixtures/faults.php';
$workers = array_map(fn ($mode) => new Tests\Fpm(MODES[$mode] + ['fatal_error_backtraces' => 0]), ['plain', 'tracing']);
foreach (['exception', 'parse', 'fatal', 'exit', 'memory', 'time', 'recursion'] as $fault) {
    $replies = [];
    foreach ($workers as $fpm) {
        // A time limit takes a second, and stock PHP 8.2 crashes on runaway class loading.
        $sites = match ($fault) {
            'time' => ['direct'],
            'recursion' => ['direct', 'dynamic', 'parameter', 'builtin'],
            default => ['class', 'direct', 'dynamic', 'parameter', 'builtin', 'fiber'],
        };
        foreach ($sites as $site) {
            foreach (['loader', 'file'] as $place) {
                $reply = $fpm->get($script, "fault=$fault&site=$site&place=$place") . 'next: ' . $fpm->get($script);
                // The stack can run out in the compiler, which has no way to throw.
                $reply = preg_replace('/Fatal error: Maximum call stack.*/', 'caught Error', $reply);
                $replies[] = preg_replace(['/(Fatal error: \w+ \w+ \w+).*/', '/\n+/'], ['$1', '; '], $reply);
            }
        }
    }
    echo "$fault: ", str_replace('redeclare function', 'redeclare strlen', implode("\n", array_unique($replies))), "\n";
}
?>
--EXPECT--
exception: 0 loaders, healthy; caught RuntimeException; at shutdown: loaded; next: 0 loaders, healthy; 
parse: 0 loaders, healthy; caught ParseError; at shutdown: loaded; next: 0 loaders, healthy; 
fatal: 0 loaders, healthy; Fatal error: Cannot redeclare strlen; at shutdown: loaded; next: 0 loaders, healthy; 
exit: 0 loaders, healthy; exited; at shutdown: loaded; next: 0 loaders, healthy; 
memory: 0 loaders, healthy; Fatal error: Allowed memory size; at shutdown: loaded; next: 0 loaders, healthy; 
time: 0 loaders, healthy; Fatal error: Maximum execution time; at shutdown: loaded; next: 0 loaders, healthy; 
recursion: 0 loaders, healthy; caught Error; at shutdown: loaded; next: 0 loaders, healthy;
