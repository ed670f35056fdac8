--TEST--
A scope function cannot call itself, and a declaration has one live instance
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function()
{
    $run = fn (int $n) {
        return $n ? $run($n > 1 ? 'wrong' : 0) : 'done';
    };
    foreach ([1, 2, 0] as $argument) {
        attempt(fn () => $run($argument));
    }
    $closures = [];
    for ($i = 0; $i < 3; $i++) {
        $closures[] = fn () {
            return $i;
        };
    }
    array_map(attempt(...), $closures);
    $GLOBALS['replaced'] = $closures[0];
}
attempt(parent_function(...));
attempt($replaced);
?>
--EXPECT--
Error: Cannot recursively call scope function
TypeError: {closure}(): Argument #1 ($n) must be of type int, string given
"done"
Error: Cannot call scope function: defining scope has exited
Error: Cannot call scope function: defining scope has exited
3
null
Error: Cannot call scope function: defining scope has exited
