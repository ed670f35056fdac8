--TEST--
Both APIs share the chains, and only the unified one passes the type
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function spl(...$arguments)
{
    echo 'spl ', json_encode($arguments), "\n";
}
function unified(...$arguments)
{
    echo 'unified ', json_encode($arguments), "\n";
}
spl_autoload_register('spl');
spl_autoload_register_function_loader('spl');
var_dump(php\autoload_register('unified', 15, prepend: true), php\autoload_register('spl', 3), spl_autoload_register('UNIFIED'));
attempt(fn () => array_map('php\autoload_list', [1, 2, 4, 8]));
attempt(fn () => [spl_autoload_functions(), spl_autoload_function_loaders()]);
attempt(fn () => [class_exists('A'), function_exists('b'), defined('C'), @is_file('dd://')]);
attempt(fn () => [spl_autoload_unregister('unified'), spl_autoload_unregister_function_loader('unified')]);
attempt(fn () => php\autoload_unregister('spl'));
attempt(fn () => array_map('php\autoload_list', [1, 2, 4, 8]));
?>
--EXPECT--
bool(true)
bool(true)
bool(true)
[["unified","spl"],["unified","spl"],["unified"],["unified"]]
[["unified","spl"],["unified","spl"]]
unified ["A",1]
spl ["A"]
unified ["b",2]
spl ["b"]
unified ["C",4]
unified ["dd",8]
[false,false,false,false]
[true,true]
true
[[],[],["unified"],["unified"]]
