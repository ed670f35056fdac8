--TEST--
A dynamic call that was traced with a callee outside opcache is right for a cached callee too
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'cached.php' => '<?php function cached($n) { return other($n) + 1; }',
    'other.php' => '<?php function other($n) { return $n; }',
    'caller.php' => <<<'PHP'
        <?php
        function by_variable($name) { for ($i = $sum = 0; $i < 300; $i++) { $sum += $name($i); } return $sum; }
        function by_element($names) { for ($i = $sum = 0; $i < 300; $i++) { $sum += $names[0]($i); } return $sum; }
        function by_turns($names) {
            for ($i = $sum = 0; $i < 600; $i++) { $sum += $i * 21; $names[$i >> 8]($i); $sum %= 100003; }
            return $sum;
        }
        PHP,
    'request.php' => <<<'PHP'
        <?php
        $declare = fn () => eval('function uncached($n) { return $n; }');
        getenv('EARLY') && $declare();
        require __DIR__ . '/caller.php';
        require __DIR__ . '/other.php';
        getenv('EARLY') || $declare();
        spl_autoload_register_function_loader(fn () => require __DIR__ . '/cached.php');
        foreach (['uncached', 'cached', fn ($n) => $n + 2, 'abs'] as $name) {
            echo by_element([$name]), ' ', by_variable($name), "\n";
        }
        echo by_turns(['abs', 'uncached', 'cached']), "\n";
        PHP,
]);
$expected = str_repeat("44850 44850\n45150 45150\n45450 45450\n44850 44850\n73589\n", 12);
foreach (['declared before the caller' => ['EARLY' => '1'], 'declared after it' => []] as $label => $environment) {
    compare($label, $expected, run_requests(12, "$directory/request.php", MODES['tracing'], $environment));
}
?>
--EXPECT--
declared before the caller: same
declared after it: same
