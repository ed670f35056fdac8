--TEST--
Threads serve requests at once, and none sees another's loaders
--SKIPIF--
<?php

if (!PHP_ZTS) {
    echo 'skip needs a thread-safe PHP';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$config = fn ($option) => trim(run([dirname(PHP_BINARY) . '/php-config', $option]));
$directory = temporary_directory();
// PHP 8.2 puts the library in a folder of its own.
$library = dirname(glob($config('--prefix') . '/lib/{,php/}libphp.so', GLOB_BRACE)[0]);
echo run([
    'cc', '-D_GNU_SOURCE', '-pthread', ...explode(' ', $config('--includes')), __DIR__ . '/../../fixtures/threaded_host.c',
    "-L$library", "-Wl,-rpath,$library", '-lphp', '-o', "$directory/host",
]);
// Stock PHP 8.2 fails an assertion when threads race under the tracing JIT, with no extension loaded.
foreach (array_diff_key(MODES, ['tracing' => 0]) as $mode => $settings) {
    file_put_contents("$directory/php.ini", implode("\n", preg_grep('/=/', php_command($settings))));
    $output = run(["$directory/host", "$directory/php.ini", __DIR__ . '/../../fixtures/threaded_request.php', 6, 25]);
    compare($mode, str_repeat("right\n", 6 * 25), $output);
}
?>
--EXPECT--
plain: same
opcache: same
function: same
