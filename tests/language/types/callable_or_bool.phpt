--TEST--
With no setting, callable|bool in weak mode loads on the patched engine alone
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => define_function($name));
// A debug build's tracing JIT fails an assertion when a string comes back as a bool, so it is kept away.
eval('function parameter(callable|bool $value) { return $value; }
    function returned($value): callable|bool { return $value; }');
var_dump([parameter('first'), returned('second')] === (is_patched() ? ['first', 'second'] : [true, true]));
?>
--EXPECT--
bool(true)
