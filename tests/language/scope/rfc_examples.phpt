--TEST--
The examples of the RFC
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$autoScoped = 1;
$closure = fn () {
    var_dump($autoScoped);
    $autoScoped = 2;
};
$closure();
var_dump($autoScoped);

function semantics()
{
    $x = 1;
    (fn () {
        $x++;
        $new = 'hi';
    })();
    return [$x, $new];
}
attempt(semantics(...));

function async($callback)
{
    $fiber = new Fiber($callback);
    $fiber->start();
    return $fiber;
}
function shared_likes($first, $second, $client)
{
    $promises[] = async(fn () {
        $request = $client("user/$first/likes");
        $likesOne = $request->body;
    });
    $promises[] = async(fn () {
        $request = $client("user/$second/likes");
        $likesTwo = $request->body;
    });
    array_map(fn ($fiber) => $fiber->resume(), array_reverse($promises));
    return array_values(array_intersect($likesOne, $likesTwo));
}
attempt(fn () => shared_likes(1, 2, fn ($url) => Fiber::suspend() ?? (object) ['body' => explode('/', $url)]));

function transaction(callable $callback)
{
    echo $callback() === 'abort' ? 'rolled back' : 'committed';
}
foreach ([0, 3] as $rows) {
    transaction(fn () {
        $affectedRows = $rows;
        if ($affectedRows === 0) {
            return 'abort';
        }
    });
    echo " $affectedRows rows\n";
}

function sorted($items, $priorities)
{
    $comparisons = 0;
    usort($items, fn ($a, $b) {
        $comparisons++;
        return $priorities[$a] <=> $priorities[$b];
    });
    return [$items, $comparisons];
}
attempt(fn () => sorted(['a', 'b'], ['a' => 2, 'b' => 1]));

function aggregate($numbers)
{
    [$count, $sum] = ['0', '0'];
    array_walk($numbers, fn ($number) {
        $count = (string) ($count + 1);
        $sum = (string) ($sum + $number);
    });
    return [$count, $sum];
}
attempt(fn () => aggregate(['1.5', '2.25']));

function validated($items)
{
    $errors = [];
    $valid = array_filter($items, fn ($item) {
        if (!$reason = $item > 0) {
            $errors[] = [$item, $reason];
            return false;
        }
        return true;
    });
    return [$valid, $errors];
}
attempt(fn () => validated([1, -1]));

class Ancestor
{
    public function call()
    {
        return 'parent';
    }
}
class Descendant extends Ancestor
{
    public function call()
    {
        return 'child';
    }

    public function run()
    {
        $fn = fn () {
            return $this->call();
        };
        attempt(Closure::bind($fn, $this, 'Ancestor'));
        Closure::bind($fn, null);
    }
}
attempt((new Descendant())->run(...));
?>
--EXPECT--
int(1)
int(2)
[2,"hi"]
["user","likes"]
rolled back 0 rows
committed 3 rows
[["b","a"],1]
["2","3.75"]
[[1],[[-1,false]]]
"child"
Error: Cannot rebind $this of a scope function
