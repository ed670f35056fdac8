--TEST--
A return from inside a loop frees the loop's subject once, whatever runs as the parent ends
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Subject
{
    public $item = 1;

    public function __destruct()
    {
        throw new Exception('freed');
    }
}

class Collector
{
    public function __destruct()
    {
        // These take the memory that the subject had.
        $others = [range(1, 2), range(1, 3), new stdClass(), str_repeat('x', 24)];
        $cycle = new stdClass();
        $cycle->self = $cycle;
        unset($cycle);
        echo 'collected ', gc_collect_cycles(), ' ', json_encode($others), "\n";
    }
}

function throws_when_freed($leave)
{
    try {
        foreach (new Subject() as $item) {
            if ($leave) {
                return 'returned';
            }
            try {
                $closures = [fn () {
                }, fn () {
                }, fn () {
                }];
                echo $item, $item;
            } catch (Exception) {
                return 'caught inside';
            }
        }
    } catch (Exception) {
        return 'caught outside';
    }
}

function by_value($count)
{
    $collector = new Collector();
    $next = fn () {
        return ++$count;
    };
    foreach (range(1, $count) as $_) {
        foreach ((object) ['key' => $count] as $_) {
            return $next();
        }
    }
}

function &by_reference($count)
{
    $collector = new Collector();
    $next = fn () {
        $count++;
    };
    foreach (range(1, $count) as $_) {
        $next();
        return $count;
    }
}

function through_finally($count)
{
    $collector = new Collector();
    try {
        foreach (range(1, $count) as $_) {
            return $count;
        }
    } finally {
        (fn () {
            echo "finally $count\n";
        })();
    }
}

attempt(fn () => throws_when_freed(true));
attempt(fn () => by_value(3));
attempt(fn () => by_reference(3));
attempt(fn () => through_finally(3));
?>
--EXPECT--
"caught outside"
collected 1 [[1,2],[1,2,3],{},"xxxxxxxxxxxxxxxxxxxxxxxx"]
4
collected 1 [[1,2],[1,2,3],{},"xxxxxxxxxxxxxxxxxxxxxxxx"]
4
finally 3
collected 1 [[1,2],[1,2,3],{},"xxxxxxxxxxxxxxxxxxxxxxxx"]
3
