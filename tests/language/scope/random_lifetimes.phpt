--TEST--
Parents, generators and Fibers that start, stop and end in any order never reach a dead frame
--FILE--
<?php

function act()
{
    global $pool, $budget;
    for ($count = mt_rand(1, 3); $count > 0 && $budget-- > 0; $count--) {
        $slot = mt_rand(0, 5);
        $thing = $pool[$slot] ?? null;
        try {
            match (true) {
                mt_rand(0, 7) === 0 => $pool[$slot] = $thing = null,
                mt_rand(0, 15) === 0 => gc_collect_cycles(),
                mt_rand(0, 5) === 0 && Fiber::getCurrent() => Fiber::suspend(),
                $thing instanceof Closure && mt_rand(0, 1) => $pool[mt_rand(0, 5)] = new Fiber($thing),
                $thing instanceof Closure => $pool[mt_rand(0, 5)] = $thing(str_repeat('a', 2)),
                // PHP does not survive throw() into a running generator, which next() refuses.
                $thing instanceof Generator => [$thing->next(), mt_rand(0, 5) || $thing->throw(new Exception())],
                $thing instanceof Fiber => $thing->isStarted() ? $thing->resume() : $thing->start([$slot]),
                default => $pool[$slot] = [plain(...), generator(...), evaluated(...)][mt_rand(0, 2)],
            };
        } catch (Throwable $thrown) {
            $GLOBALS['seen'][$thrown->getMessage()] = true;
        }
    }
}
class Acts
{
    public function __destruct()
    {
        act();
        mt_rand(0, 3) || throw new Exception();
    }
}
$declare = '$list = [str_repeat("l", 2)]; $count = 1; $pool = &$GLOBALS["pool"];
    $pool[mt_rand(0, 5)] = fn ($given) { try { $list[] = $given; $count++; act(); return $list; }
        finally { eval(\'$list[] = $count++ . "e"; act();\'); } };
    $pool[mt_rand(0, 5)] = fn ($given) { try { $list[] = $given; $count++; act(); yield $list; act();
        $pool[mt_rand(0, 5)] = fn ($other) { act(); $list[] = $other; $count++; };
        yield from $pool[0] instanceof Generator && mt_rand(0, 1) ? $pool[0] : [1]; } finally { act(); } };';
$check = '$GLOBALS["wrong"] += (int) (count($list ?? []) !== $count); $GLOBALS["checked"]++;';
eval("function plain() { $declare act(); act(); $check }
    function generator() { $declare yield; act(); yield new Acts(); $check yield \$list; try { yield; } finally { act(); } }");
function evaluated()
{
    eval($GLOBALS['declare'] . 'act();' . $GLOBALS['check']);
    act();
}

// A call that could not be unwound has lost its variables.
error_reporting(E_ERROR);
[$wrong, $checked, $seen] = [0, 0, []];
foreach (range(1, getenv('TEST_SEEDS') ?: 60) as $seed) {
    mt_srand($seed);
    for ([$pool, $budget] = [[], 300]; $budget > 0;) {
        try {
            act();
        } catch (Throwable) {
        }
    }
    for ($done = false; !$done;) {
        try {
            $pool = [];
            $done = gc_collect_cycles() === 0 && !$pool;
        } catch (Throwable) {
        }
    }
}
echo $checked > 100 ? 'many' : 'few', " checks, $wrong wrong\n";
var_dump(isset($seen['Cannot recursively call scope function'], $seen['Cannot call scope function: defining scope has exited']));
?>
--EXPECT--
many checks, 0 wrong
bool(true)
