--TEST--
A function can turn lazy after the JIT has used up its traces
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$loops = implode(array_map(fn ($n) => "for (\$i = \$sum = 0; \$i < 200; \$i++) { \$sum += \$i * $n; }\n", range(1, 300)));
$directory = temporary_directory([
    'callee.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => <<<'PHP'
        <?php
        function hot() { for ($i = $sum = 0; $i < 500; $i++) { $sum += callee($i); } return $sum; }
        function first() { return callee(1); }
        function all() { for ($i = 0, $sum = hot(); $i < 500; $i++) { $sum += [first(...)][0](); } return $sum; }
        PHP,
    'loops.php' => "<?php $loops",
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $number = filesize(__DIR__ . '/count');
        $load = fn () => require __DIR__ . '/callee.php';
        $number > 3 && getenv('EARLY') && spl_autoload_register_function_loader($load);
        require __DIR__ . '/caller.php';
        $number > 3 ? spl_autoload_register_function_loader($load) : $load();
        echo $number % 2 ? first() + all() : all() + first(), "\n";
        $number === 3 && require __DIR__ . '/loops.php';
        PHP,
    'forks.php' => <<<'PHP'
        <?php
        require __DIR__ . '/caller.php';
        spl_autoload_register_function_loader(fn () => require __DIR__ . '/callee.php');
        for ($number = 1; $number <= 30; $number++) {
            if (pcntl_fork() === 0) {
                $number <= 3 && require __DIR__ . '/callee.php';
                echo all() + first(), "\n";
                $number === 3 && require __DIR__ . '/loops.php';
                exit;
            }
            pcntl_wait($status);
        }
        PHP,
    // The parent does nothing that the extension sees between the last trace and its own miss.
    'parent.php' => <<<'PHP'
        <?php
        require __DIR__ . '/caller.php';
        spl_autoload_register_function_loader(fn () => require __DIR__ . '/callee.php');
        if (pcntl_fork() === 0) {
            echo first() + all(), "\n";
            require __DIR__ . '/loops.php';
            exit;
        }
        pcntl_wait($status);
        echo all() + first(), "\n";
        PHP,
    'more_loops.php' => "<?php $loops",
    'limit.php' => <<<'PHP'
        <?php
        getenv('LOADER') && spl_autoload_register_function_loader(fn () => null);
        require __DIR__ . '/loops.php';
        echo "second file\n";
        require __DIR__ . '/more_loops.php';
        PHP,
]);
$settings = MODES['tracing'] + ['opcache.jit_max_root_traces' => 100, 'opcache.protect_memory' => 1];
$expected = str_repeat("126252\n", 30);
foreach (['a loader before the code' => ['EARLY' => '1'], 'a loader after it' => []] as $label => $environment) {
    file_put_contents("$directory/count", '');
    compare($label, $expected, run_requests(30, "$directory/request.php", $settings, $environment));
}
compare('forks', $expected, run([...php_command($settings), "$directory/forks.php"]));
compare('a waiting parent', "126252\n126252\n", run([...php_command($settings), "$directory/parent.php"]));

// One line for each trace that is compiled.
$command = [...php_command($settings + ['opcache.jit_debug' => 1 << 14]), "$directory/limit.php"];
echo 'traces with no loader: ', substr_count(run($command), 'compiled'), "\n";
[, $afterwards] = explode('second file', run($command, ['LOADER' => '1']));
echo 'traces with one, once a file has found the limit reached: ', substr_count($afterwards, 'compiled'), "\n";
?>
--EXPECT--
a loader before the code: same
a loader after it: same
forks: same
a waiting parent: same
traces with no loader: 99
traces with one, once a file has found the limit reached: 0
