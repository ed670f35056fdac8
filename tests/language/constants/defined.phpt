--TEST--
defined() loads unless it is told not to, and caches no miss
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$isWilling = false;
php\autoload_register(function ($name) use (&$isWilling) {
    echo "asked for $name\n";
    $isWilling && define($name, 1);
}, php\AUTOLOAD_CONSTANT);
function literal()
{
    return [defined('AS_VALUE'), defined('IN_IF') ? 'yes' : 'no', !defined('NEGATED'), defined('FIRST') && defined('SECOND')];
}
attempt('literal');
$isWilling = true;
attempt('literal');
attempt('literal');
$name = 'App\DYNAMIC';
attempt(fn () => [defined($name, false), defined(autoload: true, constant_name: "\\$name"), defined('app\DYNAMIC', false)]);
attempt(fn () => [constant('BY_FUNCTION'), constant('TRUE'), defined(strtolower('NULL')), defined('a b'), defined('')]);
spl_autoload_register(fn ($name) => print("class $name\n"));
attempt(fn () => [defined('A::B'), defined('C::D', false)]);
attempt(fn () => constant('E::F'));
?>
--EXPECT--
asked for AS_VALUE
asked for IN_IF
asked for NEGATED
asked for FIRST
[false,"no",true,false]
asked for AS_VALUE
asked for IN_IF
asked for NEGATED
asked for FIRST
asked for SECOND
[true,"yes",false,true]
[true,"yes",false,true]
asked for App\DYNAMIC
[false,true,true]
asked for BY_FUNCTION
[1,true,true,false,false]
class A
[false,false]
class E
Error: Class "E" not found
