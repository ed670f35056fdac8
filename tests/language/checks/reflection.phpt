--TEST--
Reflection and Closure::fromCallable() load
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
$stringable = new class {
    public function __toString()
    {
        echo "converted\n";
        return 'lazy_stringable';
    }
};
class Subclass extends ReflectionFunction
{
}
attempt(fn () => (new ReflectionFunction('\Lazy_A'))->name);
attempt(fn () => (new Subclass('lazy_b'))->invoke());
attempt(fn () => (new ReflectionFunction($stringable))->name);
attempt(fn () => (new ReflectionParameter('lazy_c', 0))->name);
attempt(fn () => Closure::fromCallable('lazy_d')());
attempt(fn () => new ReflectionFunction('absent'));
attempt(fn () => Closure::fromCallable('absent'));
?>
--EXPECT--
asked for Lazy_A
"Lazy_A"
asked for lazy_b
"lazy_b"
converted
asked for lazy_stringable
"lazy_stringable"
asked for lazy_c
"args"
asked for lazy_d
"lazy_d"
asked for absent
ReflectionException: Function absent() does not exist
asked for absent
TypeError: Failed to create closure from callable: function "absent" not found or invalid function name
