--TEST--
name(...) loads in every kind of constant expression
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80500) {
    echo 'skip callables in constant expressions came with PHP 8.5';
}
?>
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();

const TOP = lazy_const(...);

#[\Attribute]
class Marker
{
    public function __construct(public $callback)
    {
    }
}

#[Marker(lazy_attribute(...))]
class Holder
{
    public const NESTED = ['key' => [\lazy_class_constant(...)]];
    public const BUILT_IN = strlen(...);
    public const ABSENT = absent(...);
}

class Properties
{
    public static $shared = lazy_static_property(...);
    public $own = lazy_property(...);
}

class Heir extends Properties
{
}

function defaults($first = lazy_default(...), $second = lazy_skipped(...), $third = 0)
{
    static $kept = [lazy_static(...)];
    return [$first(), $second(), $kept[0]()];
}

echo "declared\n";
attempt(TOP);
attempt(Holder::NESTED['key'][0]);
attempt(fn () => (Holder::BUILT_IN)('abc'));
attempt(fn () => Holder::ABSENT);
attempt(fn () => ((new Heir())->own)() . ' ' . (Heir::$shared)());
attempt(fn () => defaults(first: TOP, third: 1));
attempt(fn () => defaults());
attempt((new \ReflectionClass(Holder::class))->getAttributes()[0]->newInstance()->callback);
attempt(eval('return function ($f = lazy_in_eval(...)) { return $f(); };'));
?>
--EXPECT--
asked for App\lazy_const
declared
"App\\lazy_const"
asked for lazy_class_constant
"lazy_class_constant"
3
asked for App\absent
Error: Call to undefined function App\absent()
asked for App\lazy_property
asked for App\lazy_static_property
"App\\lazy_property App\\lazy_static_property"
asked for App\lazy_skipped
asked for App\lazy_static
["App\\lazy_const","App\\lazy_skipped","App\\lazy_static"]
asked for App\lazy_default
["App\\lazy_default","App\\lazy_skipped","App\\lazy_static"]
asked for App\lazy_attribute
"App\\lazy_attribute"
asked for lazy_in_eval
"lazy_in_eval"
