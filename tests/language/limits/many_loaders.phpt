--TEST--
10,000 loaders run once each, in order, also when they are added and removed during the pass
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$ran = [];
$make = function ($n) use (&$ran, &$make) {
    return function () use ($n, &$ran, &$make) {
        $ran[] = $n;
        $n < 5000 && spl_autoload_register_function_loader($make($n + 5000));
        $n > 0 && spl_autoload_unregister_function_loader($GLOBALS['first'][$n - 1] ?? 'strlen');
    };
};
array_map('spl_autoload_register_function_loader', $first = array_map($make, range(0, 4999)));
var_dump(function_exists('absent'), $ran === range(0, 9999), count(spl_autoload_function_loaders()));
?>
--EXPECT--
bool(false)
bool(true)
int(5000)
