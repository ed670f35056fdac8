--TEST--
The directives hold from opcache, its file cache and preloading, and for very deep expressions
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$head = '<?php declare(function_and_const_lookup="global"); namespace App;';
$directory = temporary_directory([
    'own.php' => '<?php namespace App; function strrev() { return "own"; }',
    'class.php' => "$head class C { static function f() { return strrev('labolg'); } }",
    'strict.php' => '<?php declare(strict_namespace=1); namespace App;
        echo __COMPILER_HALT_OFFSET__ > 0 ? "" : "no offset"; __halt_compiler();',
    'main.php' => '<?php require_once "own.php"; require_once "class.php"; require "strict.php"; echo App\C::f(), " ";',
    'preload.php' => '<?php require __DIR__ . "/class.php";',
    'deep.php' => "$head echo " . str_repeat('abs(1) + ', 15_000) . '0;',
    'cache/.keep' => '',
]);
$fileCache = ['opcache.file_cache' => "$directory/cache", 'opcache.file_cache_only' => 1];
$preload = ['opcache.preload' => "$directory/preload.php", 'opcache.preload_user' => 'root'];
foreach ([MODES['opcache'], $fileCache, $fileCache, $preload] as $settings) {
    echo trim(run_requests(2, "$directory/main.php", $settings)), "\n";
}
echo run(['sh', '-c', 'ulimit -s 65536; exec "$@"', '-', ...php_command(), "$directory/deep.php"]), "\n";
?>
--EXPECT--
global global
global global
global global
global global
15000
