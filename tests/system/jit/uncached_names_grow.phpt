--TEST--
Code that has been made safe for one function outside opcache is made safe for the next
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$loop = 'for ($i = $sum = 0; $i < $rounds; $i++) { $sum += second($i); }';
$directory = temporary_directory([
    'main_code.php' => "<?php \$declare(); $loop return \$sum;",
    'closure.php' => "<?php return (function (\$rounds) use (\$declare) { \$declare(); $loop return \$sum; })(\$rounds);",
    'method.php' => "<?php trait Sums { function sum(\$rounds) { $loop return \$sum; } }
        \$declare(); return (new class { use Sums; })->sum(\$rounds);",
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $number = filesize(__DIR__ . '/count');
        $second = fn () => eval('function second($n) { return $n + 1; }');
        $declare = match (true) {
            $number <= 2 => fn () => null,
            $number <= 5 => $second,
            default => fn () => spl_autoload_register_function_loader($second),
        };
        $rounds = $number <= 2 ? 0 : 500;
        echo (require __DIR__ . '/' . getenv('CALLER')), ' ';
        eval('function first() {}');
        PHP,
]);
foreach (['main_code.php', 'closure.php', 'method.php'] as $caller) {
    file_put_contents("$directory/count", '');
    $replies = run_requests(8, "$directory/request.php", MODES['tracing'], ['CALLER' => $caller]);
    compare($caller, '0 0 ' . str_repeat('125250 ', 6), $replies);
}
?>
--EXPECT--
main_code.php: same
closure.php: same
method.php: same
