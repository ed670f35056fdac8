--TEST--
Callers and callees that only opcache_compile_file() has declared are safe when the callee is outside opcache
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'callee.php' => '<?php function callee($n) { return $n + 1; }',
    'caller.php' => '<?php function hot() { for ($i = $sum = 0; $i < 500; $i++) { $sum += callee($i); } return $sum; }',
    'preload.php' => '<?php opcache_compile_file(__DIR__ . "/caller.php");',
    'request.php' => <<<'PHP'
        <?php
        file_put_contents(__DIR__ . '/count', '.', FILE_APPEND);
        foreach (explode(', ', getenv('STEPS')) as $step) {
            [$how, $file] = explode(' ', $step);
            if ($file === 'callee' && filesize(__DIR__ . '/count') % 4 === 0) {
                spl_autoload_register_function_loader(fn () => require __DIR__ . '/callee.php');
            } else {
                $how === 'compile' ? opcache_compile_file(__DIR__ . "/$file.php") : require __DIR__ . "/$file.php";
            }
        }
        echo hot(), "\n";
        PHP,
]);
write_files($directory, ['blacklist' => "$directory/callee.php"]);
$settings = ['opcache.blacklist_filename' => "$directory/blacklist"] + MODES['tracing'];
$preloading = ['opcache.preload' => "$directory/preload.php", 'opcache.preload_user' => trim(run(['id', '-un']))];
$histories = [
    'require caller, compile callee' => [],
    'compile callee, require caller' => [],
    'compile caller, require callee' => [],
    'require callee, compile caller' => [],
    'require callee' => $preloading,
];
foreach ($histories as $steps => $more) {
    file_put_contents("$directory/count", '');
    $replies = run_requests(9, "$directory/request.php", $more + $settings, ['STEPS' => $steps]);
    compare($steps, str_repeat("125250\n", 9), $replies);
}
?>
--EXPECT--
require caller, compile callee: same
compile callee, require caller: same
compile caller, require callee: same
require callee, compile caller: same
require callee: same
