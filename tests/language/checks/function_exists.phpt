--TEST--
function_exists() loads unless it is told not to
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
var_dump(function_exists('lazy_a', false), function_exists('\lazy_a'), function_exists('LAZY_A', false));
var_dump(function_exists(autoload: false, function: 'lazy_b'), function_exists('absent'), function_exists('strlen'));
if (!function_exists('lazy_polyfill')) {
    echo "the fallback is declared\n";
}
attempt(fn () => array_map('function_exists', ['lazy_c', 'lazy_d'], [true, false]));
?>
--EXPECT--
asked for lazy_a
bool(false)
bool(true)
bool(true)
asked for absent
bool(false)
bool(false)
bool(true)
asked for lazy_polyfill
asked for lazy_c
[true,false]
