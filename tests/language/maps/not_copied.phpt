--TEST--
Installing a map copies nothing
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$map = array_fill_keys(array_map(fn ($n) => "name$n", range(1, 100_000)), 'file.php');
$before = memory_get_usage();
autoload_set_classmap($map);
autoload_add_function_map($map);
autoload_add_constant_map($map);
$maps = [autoload_get_classmap(), autoload_get_function_maps(), autoload_get_constant_maps()];
var_dump(memory_get_usage() - $before < 2000);
?>
--EXPECT--
bool(true)
