--TEST--
Linked traces that were compiled beside an eager function settle once it is lazy
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'callee.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => <<<'PHP'
        <?php
        function inner($sum) { for ($i = 0; $i < 100; $i++) { $sum = callee($sum); } return $sum; }
        function outer() { for ($n = $sum = 0; $n < 300; $n++) { $sum = inner($sum); } return $sum; }
        PHP,
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $load = fn () => require __DIR__ . '/callee.php';
        filesize(__DIR__ . '/count') > 3 ? spl_autoload_register_function_loader($load) : $load();
        require __DIR__ . '/caller.php';
        echo outer(), ' ', opcache_get_status(false)['jit']['buffer_free'], "\n";
        PHP,
]);
$replies = explode("\n", trim(run_requests(300, "$directory/request.php", MODES['tracing'] + ['opcache.protect_memory' => 1])));
echo 'sums: ', implode(', ', array_unique(array_map('intval', $replies))), "\n";
echo 'states of the buffer in the last 200 requests: ', count(array_unique(array_slice($replies, -200))), "\n";
?>
--EXPECT--
sums: 30000
states of the buffer in the last 200 requests: 1
