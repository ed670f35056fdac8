--TEST--
Functions load in destructors and finally blocks while an exception is on its way
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
class Cleanup
{
    public function __destruct()
    {
        echo lazy_in_destructor(), "\n";
        attempt(fn () => absent());
    }
}
function fails()
{
    $cleanup = new Cleanup();
    try {
        throw new Exception('on its way');
    } finally {
        echo lazy_in_finally(), ' ', strtolower('LAZY_DYNAMIC')(), "\n";
    }
}
attempt('fails');
?>
--EXPECT--
asked for lazy_in_finally
lazy_in_finally asked for lazy_dynamic
lazy_dynamic
asked for lazy_in_destructor
lazy_in_destructor
asked for absent
Error: Call to undefined function absent()
Exception: on its way
