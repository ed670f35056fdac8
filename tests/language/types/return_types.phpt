--TEST--
callable return types load
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
function literal(): callable
{
    return 'lazy_literal';
}
function computed($suffix): ?callable
{
    try {
        foreach ([1] as $_) {
            return "lazy_$suffix";
        }
    } finally {
        echo "finally $suffix\n";
    }
}
function &reference(array &$names): callable
{
    return $names[0];
}
$names = ['lazy_reference'];
attempt(fn () => literal()());
attempt(fn () => computed('computed')());
attempt(fn () => reference($names)());
attempt(fn (): callable => 'absent');
?>
--EXPECT--
asked for lazy_literal
"lazy_literal"
asked for lazy_computed
finally computed
"lazy_computed"
asked for lazy_reference
"lazy_reference"
asked for absent
TypeError: {closure}(): Return value must be of type callable, string returned
