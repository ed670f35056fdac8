--TEST--
Dynamic calls load, whatever kind of operand holds the name
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
$variable = 'lazy_variable';
echo $variable(), "\n";
$reference = &$target;
$target = '\lazy_reference';
echo $reference(), "\n";
$names = ['lazy_' . str_repeat('element', 1)];
echo $names[0](), "\n";
echo "lazy_{$argc}_rope"(), "\n";
echo strtoupper('lazy_result')(), "\n";
echo 'lazy_literal'(), "\n";
function &by_reference()
{
    static $name = 'lazy_returned_reference';
    return $name;
}
echo by_reference()(), "\n";
?>
--EXPECT--
asked for lazy_variable
lazy_variable
asked for lazy_reference
lazy_reference
asked for lazy_element
lazy_element
asked for lazy_1_rope
lazy_1_rope
asked for LAZY_RESULT
LAZY_RESULT
asked for lazy_literal
lazy_literal
asked for lazy_returned_reference
lazy_returned_reference
