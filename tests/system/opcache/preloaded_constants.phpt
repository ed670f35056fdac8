--TEST--
Preloading drops constants, and preloaded code loads them again
--EXTENSIONS--
posix
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'preload.php' => '<?php const EARLY = 1; class A { const KNOWN = EARLY + 1; const LAZY = LATE; } function f($n = LATE) { return $n + EARLY; }',
    'constants.php' => '<?php const EARLY = 10, LATE = 20;',
    'request.php' => <<<'PHP'
        <?php
        autoload_add_constant_map(['EARLY' => __DIR__ . '/constants.php', 'LATE' => __DIR__ . '/constants.php']);
        echo A::KNOWN, ' ', A::LAZY, ' ', f(), "\n";
        PHP,
]);
$preload = ['opcache.preload' => "$directory/preload.php", 'opcache.protect_memory' => 1];
$preload['opcache.preload_user'] = posix_getpwuid(posix_geteuid())['name'];
foreach (['opcache', 'tracing', 'function'] as $mode) {
    compare($mode, str_repeat("11 20 30\n", 3), run_requests(3, "$directory/request.php", MODES[$mode] + $preload));
}
?>
--EXPECT--
opcache: same
tracing: same
function: same
