--TEST--
An extension that dl() brings loads its callbacks
--SKIPIF--
<?php

if (!is_file(ini_get('extension_dir') . '/sqlite3.so')) {
    echo 'skip needs sqlite3 as a shared extension';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

echo run([...php_command(), '-r', <<<'PHP'
    dl('sqlite3');
    spl_autoload_register_function_loader(fn ($name) => eval("function $name() { return 7; }"));
    $database = new SQLite3(':memory:');
    $database->createFunction('seven', 'lazy');
    echo $database->querySingle('select seven()');
    PHP]);
?>
--EXPECT--
7
