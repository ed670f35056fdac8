--TEST--
Code from the file cache loads functions, and is not shared with stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$script = __DIR__ . '/../../fixtures/beside_others.php';
$expected = run([...php_command(), $script]);
echo $expected;
foreach ([['opcache.file_cache_only' => 1], MODES['opcache'], MODES['tracing']] as $settings) {
    $settings['opcache.file_cache'] = temporary_directory();
    compare('written', $expected, run([...php_command($settings), $script]));
    compare('read', $expected, run([...php_command($settings), $script]));
}
$settings = ['opcache.file_cache_only' => 1, 'opcache.file_cache' => $cache = temporary_directory()];
run([...php_command($settings), $script]);
run([...php_command($settings, withExtension: false), $script]);
echo count(glob("$cache/*")), " caches\n";
?>
--EXPECT--
direct dynamic dynamic_temporary parameter mapped inlined called called_array
absent
written: same
read: same
written: same
read: same
written: same
read: same
2 caches
