--TEST--
The pass comes before the arguments, and unfinished calls survive it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return __FUNCTION__ . "(" . implode(",", $args) . ")";');
function argument($value)
{
    echo "argument $value\n";
    return $value;
}
echo lazy_outer(argument(1), lazy_inner(argument(2), ...[3, 4]), named: "[{$argc}" . lazy_last() . ']'), "\n";
?>
--EXPECT--
asked for lazy_outer
argument 1
asked for lazy_inner
argument 2
asked for lazy_last
lazy_outer(1,lazy_inner(2,3,4),[1lazy_last()])
