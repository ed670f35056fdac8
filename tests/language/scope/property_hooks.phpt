--TEST--
A property hook can be a parent
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80400) {
    die('skip property hooks came with PHP 8.4');
}
?>
--FILE--
<?php

eval('class Hooked { public $total = 0 { get { $sum = $this->total; array_map(fn ($n) { $sum += $n; }, [1, 2]); return $sum; }
    set ($value) { (fn () { $value *= 2; })(); $this->total = $value; } } }');
$object = new Hooked();
$object->total = 5;
echo $object->total, "\n";
?>
--EXPECT--
13
