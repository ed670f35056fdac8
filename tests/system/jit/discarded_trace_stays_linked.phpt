--TEST--
A discarded trace with a hot side exit does not use up the JIT's traces
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'callee.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => <<<'PHP'
        <?php
        function inner($i, $a, $x) {
            for ($j = 0; $j < 3; $j++) {
                $a = ($a * 17 + $i) % 10007;
                $x = $x * 0.5 + $i / 17.0;
                if ($i >= 1) { $a += (int) callee($i); }
            }
            return $a + $x;
        }
        function outer() {
            for ($i = $a = 0, $x = 0.5; $i < 161; $i++) { $x = $x / 2 + inner($i, $a++, $i / 8.0); }
            return $x;
        }
        PHP,
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $load = fn () => require __DIR__ . '/callee.php';
        filesize(__DIR__ . '/count') > 2 ? spl_autoload_register_function_loader($load) : $load();
        require __DIR__ . '/caller.php';
        echo outer(), ' ', opcache_get_status(false)['jit']['buffer_free'], "\n";
        PHP,
]);
$replies = explode("\n", trim(run_requests(300, "$directory/request.php", MODES['tracing'] + ['opcache.jit_hot_side_exit' => 40])));
echo 'different sums: ', count(array_unique(array_map('intval', $replies))), "\n";
echo 'states of the buffer in the last 100 requests: ', count(array_unique(array_slice($replies, -100))), "\n";
?>
--EXPECT--
different sums: 1
states of the buffer in the last 100 requests: 1
