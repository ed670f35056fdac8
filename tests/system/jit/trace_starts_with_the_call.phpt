--TEST--
A trace that starts with a call is left for good when that call misses, also once the traces are nearly used up
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$loops = implode(array_map(fn ($n) => "for (\$i = \$sum = 0; \$i < 200; \$i++) { \$sum += \$i * $n; }\n", range(1, 80)));
$directory = temporary_directory([
    'callee.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => '<?php class Caller { public $n = 1; function get() { return callee($this->n); } }',
    'loops.php' => "<?php $loops",
    'request.php' => <<<'PHP'
        <?php
        set_time_limit(5);
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $number = filesize(__DIR__ . '/count');
        $load = fn () => require __DIR__ . '/callee.php';
        $number > 1 ? spl_autoload_register_function_loader($load) : $load();
        require __DIR__ . '/caller.php';
        // From C, so that no other trace takes the method in.
        echo array_sum(array_map([new Caller(), 'get'], range(1, 300))), "\n";
        $number === 1 && require __DIR__ . '/loops.php';
        PHP,
]);
// An exit is blacklisted at once.
$settings = ['opcache.jit_hot_side_exit' => 1, 'opcache.jit_blacklist_side_trace' => 1];
$settings += ['opcache.jit_max_root_traces' => 100] + MODES['tracing'];
compare('replies', str_repeat("600\n", 8), run_requests(8, "$directory/request.php", $settings));
?>
--EXPECT--
replies: same
