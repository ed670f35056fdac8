--TEST--
The JIT's buffer counts as the process started, whatever a php-fpm pool sets afterwards
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';
require __DIR__ . '/../../support/JitProgram.php';

$directory = temporary_directory((new Tests\JitProgram(1))->files() + [
    'status.php' => '<?php echo json_encode(opcache_get_status(false)["jit"]["buffer_size"] > 0);',
]);
$expected = run([...php_command(), "$directory/program.php"], ['EAGER' => 1]);
foreach ([['64M', '0'], ['0', '64M']] as [$process, $pool]) {
    $settings = ['opcache.jit_buffer_size' => $process] + MODES['function'];
    $fpm = new Tests\Fpm($settings, pool: "php_admin_value[opcache.jit_buffer_size] = $pool");
    echo "has a buffer: ", $fpm->get("$directory/status.php"), "\n";
    compare("$process, then $pool", $expected, $fpm->get("$directory/program.php"));
}
?>
--EXPECT--
has a buffer: true
64M, then 0: same
has a buffer: false
0, then 64M: same
