--TEST--
Constants load in every kind of constant expression
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

register_constant_loader();

const TOP = LAZY_TOP . '!';

#[\Attribute]
class Marker
{
    public function __construct(public $first = LAZY_SKIPPED_IN_ATTRIBUTE, public $second = null)
    {
    }
}

#[Marker(second: LAZY_ATTRIBUTE)]
class Holder
{
    public const CHOSEN = TOP ? \LAZY_TAKEN : LAZY_NOT_TAKEN;
}

class Properties
{
    public static $shared = [LAZY_STATIC_PROPERTY];
    public $own = LAZY_PROPERTY;
}

enum Suit: string
{
    case Only = LAZY_CASE;
}

function defaults($first = LAZY_DEFAULT, $second = new \ArrayObject([LAZY_IN_NEW]), $third = 0)
{
    static $kept = LAZY_STATIC;
    return [$first, $second[0], $kept];
}

echo "declared\n";
attempt(fn () => Holder::CHOSEN);
attempt(fn () => [new Properties(), Properties::$shared]);
attempt(fn () => Suit::from('app\lazy_case')->name);
attempt(fn () => defaults(third: 1));
attempt(fn () => (new \ReflectionClass(Holder::class))->getAttributes()[0]->newInstance());
attempt(fn () => (new \ReflectionParameter(fn ($value = LAZY_REFLECTED) => 0, 0))->getDefaultValue());
attempt(fn () => (eval('return fn ($value = LAZY_IN_EVAL) => $value;'))());
?>
--EXPECT--
asked for App\LAZY_TOP
declared
asked for LAZY_TAKEN
"lazy_taken"
asked for App\LAZY_PROPERTY
asked for App\LAZY_STATIC_PROPERTY
[{"own":"app\\lazy_property"},["app\\lazy_static_property"]]
asked for App\LAZY_CASE
"Only"
asked for App\LAZY_DEFAULT
asked for App\LAZY_IN_NEW
asked for App\LAZY_STATIC
["app\\lazy_default","app\\lazy_in_new","app\\lazy_static"]
asked for App\LAZY_ATTRIBUTE
asked for App\LAZY_SKIPPED_IN_ATTRIBUTE
{"first":"app\\lazy_skipped_in_attribute","second":"app\\lazy_attribute"}
asked for App\LAZY_REFLECTED
"app\\lazy_reflected"
asked for LAZY_IN_EVAL
"lazy_in_eval"
