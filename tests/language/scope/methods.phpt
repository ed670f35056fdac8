--TEST--
$this and static are the parent's, and only the class scope can be bound
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Base
{
    private const SECRET = 'base';

    public function run()
    {
        $read = fn () {
            return [self::SECRET, static::class, eval('return $this::class;')];
        };
        echo json_encode([$read(), $read->call($this), $read()]), "\n";
        var_dump(Closure::bind($read, $this, Child::class) === $read);
        echo json_encode($read()), "\n";
        var_dump($read->bindTo($this, Base::class) === $read, $read->bindTo($this) === $read);
        echo json_encode($read()), "\n";
        attempt(fn () => Closure::bind($read, null));
        attempt(fn () => $read->bindTo(new Child()));
        attempt(fn () => $read->call(new Child()));
        attempt(fn () => clone $read);

        $rebinds = fn ($extra) {
            $before = self::SECRET;
            $rebinds->bindTo($this, Child::class);
            yield "$before $extra";
        };
        echo $rebinds(1)->current(), ' ', $rebinds->call($this, extra: 2)->current(), "\n";
    }

    public static function create()
    {
        $name = fn () {
            return [static::class, self::SECRET];
        };
        return [$name(), $name->bindTo(null, Base::class)()];
    }
}

class Child extends Base
{
    protected const SECRET = 'child';
}

(new Child())->run();
attempt(fn () => Child::create());
?>
--EXPECT--
[["base","Child","Child"],["child","Child","Child"],["base","Child","Child"]]
bool(true)
["child","Child","Child"]
bool(true)
bool(true)
["base","Child","Child"]
Error: Cannot rebind $this of a scope function
Error: Cannot rebind $this of a scope function
Error: Cannot rebind $this of a scope function
Error: Cannot clone a scope function closure
base 1 child 2
[["Child","base"],["Child","base"]]
