--TEST--
The JIT assumes nothing about shared variables
--INI--
opcache.jit_hot_loop=4
opcache.jit_hot_func=4
opcache.jit_hot_side_exit=2
--FILE--
<?php

function parent_function($rounds)
{
    [$sum, $kind] = [0, 0];
    $change = fn () {
        $kind = $i % 3 ? $i * 0.5 : "$i";
        $i += $i % 7 ? 0 : 1;
    };
    $step = fn ($amount) {
        for ($j = 0; $j < 3; $j++) {
            $sum += $amount + $kind;
            $j === 1 && $change();
        }
        return $sum;
    };
    for ($i = 0; $i < $rounds; $i++) {
        $kind = 1;
        $last = $step($i);
        $sum += $kind + $j;
    }
    return "$sum $last $amount";
}
function inline($rounds)
{
    for ($i = $sum = 0; $i < $rounds; $i++) {
        [$kind, $amount] = [1, $i];
        for ($j = 0; $j < 3; $j++) {
            $sum += $amount + $kind;
            $j === 1 && [$kind = $i % 3 ? $i * 0.5 : "$i", $i += $i % 7 ? 0 : 1];
        }
        $last = $sum;
        $sum += $kind + $j;
    }
    return "$sum $last $amount";
}
for ($round = $same = 0; $round < 20; $round++) {
    $same += (int) (parent_function(200 + $round) === inline(200 + $round));
}
echo "$same the same\n";

function with_objects($object, $text)
{
    $replace = fn ($argument) {
        $object = $text = $argument = 1;
    };
    $use = fn ($argument) {
        $replace($argument);
        return $argument + 1;
    };
    for ($i = $sum = 0; $i < 20; $i++) {
        $sum += $use(new stdClass());
    }
    return $sum + $object;
}
for ($round = $sum = 0; $round < 50; $round++) {
    $sum += with_objects(new stdClass(), "text $round");
}
echo "$sum\n";
?>
--EXPECT--
20 the same
2050
