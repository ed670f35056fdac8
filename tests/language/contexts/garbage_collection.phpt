--TEST--
Functions load during garbage collection, and a loader may collect
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    gc_collect_cycles();
    define_function($name);
});
class Cycle
{
    public $self;

    public function __destruct()
    {
        echo in_collection(), "\n";
    }
}
function variadic(callable ...$callbacks)
{
    return $callbacks[1]();
}
$cycle = new Cycle();
$cycle->self = $cycle;
unset($cycle);
echo variadic(fn () => 1, 'second'), "\n";
?>
--EXPECT--
in_collection
second
