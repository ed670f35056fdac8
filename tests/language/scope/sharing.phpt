--TEST--
Reads, writes, new variables, unset and references are the parent's
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function($parameter)
{
    [$counter, $gone, $aliased] = [1, 'here', 'a'];
    (fn () {
        $counter++;
        $new = "new from $parameter";
        unset($gone);
        $alias = &$aliased;
        try {
            throw new Exception('caught');
        } catch (Exception $caught) {
            $caught = $caught->getMessage();
        }
        foreach ([1, 2] as $key => $item) {
        }
    })();
    $alias .= 'b';
    return get_defined_vars();
}
attempt(fn () => parent_function('outside'));

function global_and_static()
{
    $bind = fn () {
        global $shared;
        static $calls = 0;
        $calls++;
    };
    $bind();
    $bind();
    $shared .= ' changed';
    return $calls;
}
$shared = 'global';
attempt(global_and_static(...));
echo "$shared\n";

function through_globals()
{
    global $top;
    $top++;
    $GLOBALS['made'] = $GLOBALS['top'];
}
$top = 1;
(fn () {
    $top++;
    through_globals();
    echo "$top $made\n";
})();
echo "$top $made\n";
?>
--EXPECT--
{"parameter":"outside","counter":2,"aliased":"ab","alias":"ab","new":"new from outside","caught":"caught","item":2,"key":1}
2
global changed
3 3
3 3
