--TEST--
Code that was compiled beside an eager function is right once that function is lazy
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'eager.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => '<?php function hot() { for ($i = $s = 0; $i < 2000; $i++) { $s += $i * 2 + callee($i); } return $s; }',
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        $eager = __DIR__ . '/eager.php';
        $phase = intdiv(filesize(__DIR__ . '/count') - 1, 4);
        $phase === 0 && require $eager;
        spl_autoload_register_function_loader(
            fn () => $phase === 1 ? require $eager : eval('?>' . file_get_contents($eager))
        );
        require __DIR__ . '/caller.php';
        echo hot(), "\n";
        PHP,
]);
foreach (['tracing', 'function'] as $mode) {
    file_put_contents("$directory/count", '');
    compare($mode, str_repeat("5999000\n", 12), run_requests(12, "$directory/request.php", MODES[$mode]));
}
?>
--EXPECT--
tracing: same
function: same
