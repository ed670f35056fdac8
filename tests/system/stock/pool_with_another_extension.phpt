--TEST--
An extension that a php-fpm pool brings loads its callbacks
--SKIPIF--
<?php

if (!is_file(ini_get('extension_dir') . '/sqlite3.so')) {
    echo 'skip needs sqlite3 as a shared extension';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';

$directory = temporary_directory([
    'main.php' => <<<'PHP'
        <?php
        spl_autoload_register_function_loader(fn ($name) => eval("function $name(...\$values) { return 7; }"));
        $database = new SQLite3(':memory:');
        $database->createFunction('seven', 'lazy');
        $database->createAggregate('total', 'lazy_step', 'lazy_final');
        echo $database->querySingle('select seven() + total(1)'), "\n";
        PHP,
]);
foreach (MODES as $mode => $settings) {
    $fpm = new Tests\Fpm($settings, pool: 'php_admin_value[extension] = sqlite3');
    compare($mode, "14\n14\n", $fpm->get("$directory/main.php") . $fpm->get("$directory/main.php"));
}
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
