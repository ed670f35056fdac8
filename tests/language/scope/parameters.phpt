--TEST--
A call replaces the parent's variables of its parameters' names
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function()
{
    $target = 'untouched';
    $a = &$target;
    $old = new Noisy('old value');
    $run = fn (int $a, $old = 'default', &$out = null, ...$rest) {
        $out = 'written';
        return func_get_args();
    };
    attempt(fn () => $run('wrong'));
    echo json_encode([$run('1'), $a, $old, $target]), "\n";
    echo json_encode([$run(2, 3, $result, 4, key: 5), $result, $rest]), "\n";

    $text = '7';
    $typed = fn (): int {
        return $text;
    };
    $reference = fn &() {
        return $text;
    };
    var_dump($typed(), $text);
    $alias = &$reference();
    $alias = 'through the reference';
    echo "$text\n";
}
parent_function();

class Thrower
{
    public function __destruct()
    {
        throw new Exception('from the replaced value');
    }
}
attempt(function () {
    $value = new Thrower();
    $run = fn ($value) {
        try {
            return 'ran';
        } catch (Exception) {
            return 'caught inside';
        }
    };
    try {
        $run(1);
    } catch (Exception $thrown) {
        return [$thrown->getMessage(), $value, $run(2)];
    }
});
?>
--EXPECT--
TypeError: {closure}(): Argument #1 ($a) must be of type int, string given
destroyed old value
[[1],1,"default","untouched"]
[[2,3,"written",4],"written",{"0":4,"key":5}]
int(7)
string(1) "7"
through the reference
["from the replaced value",1,"ran"]
