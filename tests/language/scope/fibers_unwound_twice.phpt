--TEST--
A second Fiber that enters a scope function while its parent ends is unwound like the first
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80400) {
    die('skip a destructor can switch Fibers from PHP 8.4');
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Starts
{
    public function __construct(private $closure)
    {
    }

    public function __destruct()
    {
        start($this->closure);
    }
}

function start($closure)
{
    // The Fiber holds the closure through its call alone.
    $GLOBALS['queue'] = [$closure];
    $GLOBALS['fibers'][] = $fiber = new Fiber(fn () => array_pop($GLOBALS['queue'])());
    $fiber->start();
}
function parent_function()
{
    $waits = fn () {
        try {
            Fiber::suspend();
        } finally {
            echo "unwound\n";
        }
    };
    start($waits);
    $starts = new Starts($waits);
}
attempt(parent_function(...));
foreach ($fibers as $fiber) {
    attempt($fiber->resume(...));
}
?>
--EXPECT--
unwound
unwound
null
Error: Scope function closure must not outlive the declaring scope
Error: Scope function closure must not outlive the declaring scope
