--TEST--
A built-in that PHP can call without a frame asks no loader, and gives way to a function that has been loaded
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

function by_fallback()
{
    for ($i = $sum = 0; $i < 300; $i++) {
        $sum += max($i & 1, lazy_inner());
    }
    return $sum;
}

function by_namespace()
{
    for ($i = $sum = 0; $i < 300; $i++) {
        $sum += min($i, 1);
    }
    return $sum;
}

spl_autoload_register_function_loader(function ($name) {
    echo "asked for $name\n";
    define_function($name, 'return 2;');
});
var_dump(by_fallback(), function_exists('App\min'), by_namespace());
?>
--EXPECT--
asked for App\lazy_inner
asked for App\min
int(600)
bool(true)
int(600)
