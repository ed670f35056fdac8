--TEST--
Nested scope functions share one parent, and other closures capture as ever
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function()
{
    $x = 1;
    $increment = fn () {
        $x++;
    };
    (fn () {
        $inner = fn () {
            $increment();
            $x *= 10;
        };
        $arrow = fn () => $x;
        $byReference = function () use (&$x) {
            return $x;
        };
        $inner();
    })();
    $inner();
    return [$x, $arrow(), $byReference()];
}
attempt(parent_function(...));

function in_an_arrow($factor)
{
    $arrow = fn ($list) => [array_map(fn ($item) {
        $factor++;
        return $item * $factor;
    }, $list), $factor];
    return [$arrow([1, 2]), $factor];
}
attempt(fn () => in_an_arrow(1));

function recursive_parent($depth)
{
    $trail = $depth;
    (fn () {
        $trail .= $depth ? recursive_parent($depth - 1) . $trail : '!';
    })();
    return $trail;
}
attempt(fn () => recursive_parent(2));
?>
--EXPECT--
[210,1,210]
[[[2,6],3],1]
"210!12"
