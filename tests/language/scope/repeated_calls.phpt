--TEST--
A later call to the same closure finds variables that have moved, gone or changed their kind since the last one
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function moving_entries()
{
    $names = array_map(fn ($n) => "filler$n", range(1, 40));
    extract(array_fill_keys($names, 'filler'));
    $run = fn ($step, $work) {
        $log = ($log ?? '') . $step;
        $work && $work();
        return "$log:$step";
    };
    $shrink = fn () {
        foreach ($names as $name) {
            unset($$name);
        }
        eval('');
    };
    $grow = fn () {
        extract(array_fill_keys(array_map(fn ($n) => "grown$n", range(1, 200)), 'grown'));
    };
    echo $run('a', null), ' ', $run('b', null), ' ', $run('c', $shrink), ' ', $run('d', null), "\n";
    echo $run('e', $grow), ' ', $run('f', null), ' ', $run('g', null), "\n";
    echo json_encode(array_count_values(array_filter(get_defined_vars(), 'is_string'))), "\n";
}
moving_entries();

function entries_that_come_and_go()
{
    $count = 0;
    $toggle = fn ($step) {
        if (isset($own)) {
            unset($own);
        } else {
            $own = $step;
        }
        $count++;
    };
    $other = fn ($extra) {
    };
    for ($step = 1; $step <= 6; $step++) {
        $toggle($step);
        $step === 2 && $other('in its place');
        echo get_defined_vars()['own'] ?? '-';
    }
    echo " $count ", get_defined_vars()['extra'], "\n";
}
entries_that_come_and_go();

class Thrower
{
    public function __destruct()
    {
        throw new Exception('from the replaced value');
    }
}

function replaced_values()
{
    $calls = 0;
    $run = fn ($first, $second) {
        try {
            $calls++;
        } catch (Exception) {
            echo "caught inside\n";
        }
    };
    $run(1, 2);
    $run(3, new Noisy('second argument'));
    echo "before\n";
    $run(4, new Thrower());
    try {
        $run(5, 6);
    } catch (Exception $thrown) {
        echo $thrown->getMessage(), ' ', json_encode(compact('calls', 'first', 'second')), "\n";
    }
    $run(7, str_repeat('x', $calls));
    $run(8, 9);
    echo json_encode(compact('calls', 'first', 'second')), "\n";
}
replaced_values();
?>
--EXPECT--
a:a ab:b abc:c abcd:d
abcde:e abcdef:f abcdefg:g
{"g":1,"abcdefg":1,"filler40":1,"grown":200}
1-3-5- 6 in its place
before
destroyed second argument
from the replaced value {"calls":3,"first":5,"second":6}
{"calls":5,"first":8,"second":9}
