--TEST--
PDO and SQLite load their callbacks, also through a driver's own methods
--EXTENSIONS--
pdo
pdo_sqlite
sqlite3
--INI--
error_reporting=E_ALL & ~E_DEPRECATED
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return 7;');
foreach ([[], [PDO::ATTR_PERSISTENT => true]] as $n => $options) {
    $pdo = new PDO('sqlite::memory:', options: $options);
    attempt(fn () => $pdo->sqliteCreateFunction('seven', "lazy_function_$n"));
    attempt(fn () => $pdo->query('select seven()')->fetchColumn());
}
attempt(fn () => $pdo->sqliteCreateAggregate('total', 'lazy_step', 'lazy_final'));
attempt(fn () => $pdo->sqliteCreateCollation('order', 'lazy_collation'));
attempt(fn () => $pdo->query('select 1')->fetchAll(PDO::FETCH_FUNC, 'lazy_fetch'));
attempt(fn () => $pdo->query('select 1 as a')->fetchAll(PDO::FETCH_CLASS, 'stdClass'));
attempt(fn () => (new SQLite3(':memory:'))->createFunction('seven', 'lazy_sqlite3'));
?>
--EXPECT--
asked for lazy_function_0
true
7
asked for lazy_function_1
true
7
asked for lazy_step
asked for lazy_final
true
asked for lazy_collation
true
asked for lazy_fetch
[7]
[{"a":1}]
asked for lazy_sqlite3
true
