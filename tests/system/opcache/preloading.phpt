--TEST--
Loaders work while preloading, and preloaded code loads what was left lazy
--EXTENSIONS--
posix
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'early.php' => '<?php function early() { return 1; }',
    'late.php' => '<?php function late($n) { return 2; }',
    'loader.php' => '<?php spl_autoload_register_function_loader(fn ($name) => require __DIR__ . "/$name.php");',
    'preload.php' => <<<'PHP'
        <?php
        require __DIR__ . '/loader.php';
        early();
        trait Sums {
            function sum($names) { for ($i = $s = 0; $i < 500; $i++) { $s += late($i + 1) + $names[0](1); } return $s; }
        }
        class Base { use Sums; }
        class Heir extends Base { use Sums { sum as total; } }
        PHP,
    'request.php' => <<<'PHP'
        <?php
        echo json_encode([spl_autoload_function_loaders(), function_exists('early'), function_exists('late')]);
        require __DIR__ . '/loader.php';
        echo (new Heir())->total(['late']) + (new Base())->sum(['early']), "\n";
        PHP,
]);
$preload = ['opcache.preload' => "$directory/preload.php", 'opcache.protect_memory' => 1];
$preload['opcache.preload_user'] = posix_getpwuid(posix_geteuid())['name'];
foreach (['opcache', 'tracing', 'function'] as $mode) {
    compare($mode, str_repeat("[[],true,false]3500\n", 3), run_requests(3, "$directory/request.php", MODES[$mode] + $preload));
}
?>
--EXPECT--
opcache: same
tracing: same
function: same
