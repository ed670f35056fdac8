--TEST--
A default's constant loads in a function that has had instructions inserted
--ENV--
USE_ZEND_ALLOC=0
MALLOC_PERTURB_=85
GLIBC_TUNABLES=glibc.malloc.tcache_count=0
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_constant_loader();

function with_defined($value = LAZY_A, $object = new ArrayObject([LAZY_B]))
{
    return [$value, $object[0], defined('LAZY_A')];
}

function with_scope_function($value = LAZY_C)
{
    return (fn($other = LAZY_D) {
        return [$value, $other];
    })();
}

trait Shared
{
    public function method($value = LAZY_E)
    {
        return [$value, defined('LAZY_E')];
    }
}

class User
{
    use Shared;
}

attempt(with_defined(...));
attempt(with_scope_function(...));
attempt((new User())->method(...));
?>
--EXPECT--
asked for LAZY_A
asked for LAZY_B
["lazy_a","lazy_b",true]
asked for LAZY_C
asked for LAZY_D
["lazy_c","lazy_d"]
asked for LAZY_E
["lazy_e",true]
