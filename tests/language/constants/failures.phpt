--TEST--
A constant's loader is guarded, may throw, and is asked again after a failure
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

php\autoload_register(function ($name) {
    echo "asked for $name\n";
    if ($name === 'NESTED') {
        attempt(fn () => NESTED);
        attempt(fn ($value = NESTED) => 0);
        attempt(fn () => [defined('NESTED'), function_exists('NESTED')]);
    }
    $name === 'ABSENT' || define($name, 1);
    str_starts_with($name, 'THROWS') && throw new Exception('from the loader');
}, php\AUTOLOAD_CONSTANT);
attempt(fn ($value = NESTED) => $value);
attempt(fn () => THROWS_IN_FETCH);
attempt(fn () => defined('THROWS_IN_DEFINED'));
attempt(fn () => constant('THROWS_IN_CONSTANT'));
attempt(fn ($value = THROWS_IN_DEFAULT) => 0);
$absent = fn ($value = ABSENT) => 0;
attempt($absent);
attempt($absent);
?>
--EXPECT--
asked for NESTED
Error: Undefined constant "NESTED"
Error: Undefined constant "NESTED"
[false,false]
1
asked for THROWS_IN_FETCH
Exception: from the loader
asked for THROWS_IN_DEFINED
Exception: from the loader
asked for THROWS_IN_CONSTANT
Exception: from the loader
asked for THROWS_IN_DEFAULT
Exception: from the loader
asked for ABSENT
Error: Undefined constant "ABSENT"
asked for ABSENT
Error: Undefined constant "ABSENT"
