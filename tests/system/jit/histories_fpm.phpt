--TEST--
No history of requests, edits and resets makes php-fpm's workers die or miscompute, or stops their JIT
--SKIPIF--
<?php

if (!is_file(dirname(PHP_BINARY) . '/php-fpm')) {
    echo 'skip this PHP has no php-fpm';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/histories.php';

Tests\check_histories(Tests\FpmWorkers::class, seeds: 8, length: 250);
?>
--EXPECT--
histories that failed: 0
