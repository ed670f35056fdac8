--TEST--
Traces that call a lazy function are compiled once, not again in each request
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'lazy.php' => '<?php function lazy($n) { return $n + 1; }',
    'request.php' => <<<'PHP'
        <?php
        spl_autoload_register_function_loader(fn () => require __DIR__ . '/lazy.php');
        function hot() { for ($i = $sum = 0; $i < 2000; $i++) { $sum += lazy($i); } return $sum; }
        $free = opcache_get_status(false)['jit']['buffer_free'];
        echo hot(), ' ', $free, "\n";
        PHP,
]);
$replies = explode("\n", trim(run_requests(600, "$directory/request.php", MODES['tracing'])));
echo 'sums: ', implode(', ', array_unique(array_map('intval', $replies))), "\n";
echo 'the JIT compiled something: ', json_encode($replies[0] !== $replies[599]), "\n";
echo 'states of its buffer in the last 200 requests: ', count(array_unique(array_slice($replies, -200))), "\n";
?>
--EXPECT--
sums: 2001000
the JIT compiled something: true
states of its buffer in the last 200 requests: 1
