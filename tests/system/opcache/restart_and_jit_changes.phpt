--TEST--
Results stay right when opcache restarts and when opcache.jit changes between and within requests
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';
require __DIR__ . '/../../support/JitProgram.php';

$directory = temporary_directory((new Tests\JitProgram(1))->files() + ['request.php' => <<<'PHP'
    <?php
    ini_set('opcache.jit', $_GET['compiled']);
    opcache_compile_file(__DIR__ . '/helpers.php');
    spl_autoload_register_function_loader(fn () => ini_set('opcache.jit', $_GET['run']));
    require __DIR__ . '/program.php';
    $_GET['restart'] && opcache_reset();
    PHP, 'helpers.php' => '<?php']);
$expected = run([...php_command(), "$directory/program.php"], ['EAGER' => 1]);
$fpm = new Tests\Fpm(MODES['tracing'] + ['opcache.protect_memory' => 1]);
foreach (['off', 'tracing', 'function', '1235'] as $compiled) {
    $replies = '';
    foreach (['tracing', 'function', 'off', 'tracing', '1235', 'function'] as $n => $run) {
        $replies .= $fpm->get("$directory/request.php", "compiled=$compiled&run=$run&restart=" . (int) ($n === 5));
    }
    compare("compiled under $compiled", str_repeat($expected, 6), $replies);
}
?>
--EXPECT--
compiled under off: same
compiled under tracing: same
compiled under function: same
compiled under 1235: same
