--TEST--
No history of requests, edits and resets makes forked workers die or miscompute, or stops their JIT
--SKIPIF--
<?php

if (!function_exists('pcntl_fork')) {
    echo 'skip this PHP has no pcntl';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/histories.php';

Tests\check_histories(Tests\ForkedWorkers::class, seeds: 5, length: 120);
?>
--EXPECT--
histories that failed: 0
