--TEST--
A dependency map holds for a preloaded class and a preloaded function
--EXTENSIONS--
posix
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'src/Label.php' => '<?php namespace Shop; class Label { static function text() { return ucfirst("built-in"); } }',
    'src/totals.php' => '<?php namespace Shop; function total() { return [round(1.5), M_PI]; }',
    'own/ucfirst.php' => '<?php namespace Shop; function ucfirst() { return "own ucfirst"; }',
    'own/round.php' => '<?php namespace Shop; function round() { return "own round"; }',
    'own/pi.php' => '<?php namespace Shop; const M_PI = "own pi";',
    'preload.php' => '<?php array_map("opcache_compile_file", glob(__DIR__ . "/src/*.php"));',
    'request.php' => <<<'PHP'
        <?php
        autoload_add_function_map(['shop\ucfirst' => __DIR__ . '/own/ucfirst.php', 'shop\round' => __DIR__ . '/own/round.php']);
        autoload_add_constant_map(['shop\M_PI' => __DIR__ . '/own/pi.php']);
        autoload_add_dependency_map([
            'Label.php' => ['Shop\ucfirst' => php\AUTOLOAD_FUNCTION],
            'src/totals.php' => ['Shop\round' => php\AUTOLOAD_FUNCTION, 'Shop\M_PI' => php\AUTOLOAD_CONSTANT],
        ]);
        echo Shop\Label::text(), ', ', implode(', ', Shop\total()), "\n";
        PHP,
]);
$preload = ['opcache.preload' => "$directory/preload.php", 'opcache.protect_memory' => 1];
$preload['opcache.preload_user'] = posix_getpwuid(posix_geteuid())['name'];
foreach (['opcache', 'tracing', 'function'] as $mode) {
    $replies = run_requests(3, "$directory/request.php", MODES[$mode] + $preload);
    compare($mode, str_repeat("own ucfirst, own round, own pi\n", 3), $replies);
}
?>
--EXPECT--
opcache: same
tracing: same
function: same
