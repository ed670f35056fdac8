--TEST--
is_callable() loads, except for a check of syntax
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
var_dump(is_callable('lazy_a', true), function_exists('lazy_a', false));
var_dump(is_callable('lazy_a', false, $name), $name, is_callable('absent'));
var_dump(is_callable('Lazy::method'), is_callable(['Lazy', 'lazy']));
var_dump(in_array('lazy_b', get_defined_functions()['user']));
?>
--EXPECT--
bool(true)
bool(false)
asked for lazy_a
asked for absent
bool(true)
string(6) "lazy_a"
bool(false)
bool(false)
bool(false)
bool(false)
