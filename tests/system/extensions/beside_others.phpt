--TEST--
It works beside other extensions, in both load orders, and they see only real Errors
--SKIPIF--
<?php

if (!is_file(ini_get('extension_dir') . '/xdebug.so')) {
    echo 'skip these extensions are installed for PHP 8.2 alone';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$script = __DIR__ . '/../../fixtures/beside_others.php';
$expected = run([...php_command(), $script]);
$directory = temporary_directory([
    'xdebug.php' => '<?php xdebug_start_code_coverage(XDEBUG_CC_UNUSED | XDEBUG_CC_DEAD_CODE | XDEBUG_CC_BRANCH_CHECK);',
    'pcov.php' => '<?php pcov\start();',
    'excimer.php' => '<?php $profiler = new ExcimerProfiler(); $profiler->setPeriod(0.001); $profiler->start();
        register_shutdown_function(fn () => [$profiler->stop(), usleep(20_000)]);',
]);
$others = [
    'xdebug, develop' => ['zend_extension=xdebug', ['xdebug.mode' => 'develop']],
    'xdebug, coverage' => ['zend_extension=xdebug', ['xdebug.mode' => 'coverage', 'auto_prepend_file' => "$directory/xdebug.php"]],
    'pcov' => ['extension=pcov', ['pcov.directory' => dirname($script), 'auto_prepend_file' => "$directory/pcov.php"]],
    'excimer' => ['extension=excimer', ['auto_prepend_file' => "$directory/excimer.php"]],
    'uopz' => ['extension=uopz', []],
    'apcu' => ['extension=apcu', ['apc.enable_cli' => 1]],
];
$ours = 'extension=' . getenv('TEST_EXTENSION');
$beside = fn ($order, $settings, ...$arguments) => run(
    [...php_command($settings, withExtension: false), '-d', $order[0], '-d', $order[1], ...$arguments]
);
foreach ($others as $label => [$theirs, $settings]) {
    $outputs = '';
    foreach ([[$ours, $theirs], [$theirs, $ours]] as $order) {
        $outputs .= $beside($order, $settings, $script) . $beside($order, $settings + MODES['opcache'], $script);
    }
    compare($label, str_repeat($expected, 4), $outputs);
}

$loader = 'spl_autoload_register_function_loader(fn ($name) => eval("function $name() { return 7; }"));';
foreach ([fn ($theirs) => [$ours, $theirs], fn ($theirs) => [$theirs, $ours]] as $order) {
    $traces = $beside($order('zend_extension=xdebug'), ['xdebug.mode' => 'develop', 'xdebug.show_error_trace' => 1], $script);
    preg_match_all('/\w*Error: (.*) in /', $traces, $seen);
    echo 'Xdebug saw: ', implode('; ', $seen[1]), "\n";
    echo 'APCu: ', $beside($order('extension=apcu'), ['apc.enable_cli' => 1], '-r', "$loader echo apcu_entry('k', 'lazy');"), "\n";
    $hook = 'function hooked() {} uopz_set_hook("hooked", fn () => print("hook ")); call_user_func("hooked");';
    echo 'uopz: ', $beside($order('extension=uopz'), [], '-r', "$loader $hook echo call_user_func('lazy');"), "\n";
}
?>
--EXPECT--
xdebug, develop: same
xdebug, coverage: same
pcov: same
excimer: same
uopz: same
apcu: same
Xdebug saw: Call to undefined function App\absent()
APCu: 7
uopz: hook 7
Xdebug saw: Call to undefined function App\absent()
APCu: 7
uopz: hook 7
