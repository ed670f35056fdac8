--TEST--
A scope function may be bound to another class while its call is in progress
--FILE--
<?php

class Other
{
}

class Owner
{
    public function run()
    {
        $itself = fn ($class) {
            $itself->bindTo($this, $class);
            return self::class;
        };
        echo $itself(Other::class), ' ', $itself(Owner::class), ' ', $itself->call($this, Other::class), "\n";
        echo $itself->call($this, Other::class), "\n";

        $generate = fn () {
            Closure::bind($generate, $this, Other::class);
            yield self::class;
            yield self::class;
        };
        foreach ($generate() as $class) {
            echo "$class\n";
            $generate->bindTo($this, Owner::class);
        }

        $waits = fn () {
            Fiber::suspend();
            throw new Exception(self::class);
        };
        $fiber = new Fiber($waits);
        $fiber->start();
        $waits->bindTo($this, Other::class);
        try {
            $fiber->resume();
        } catch (Exception $exception) {
            echo $exception->getMessage(), "\n";
        }
    }
}

(new Owner())->run();
?>
--EXPECT--
Other Owner Other
Other
Other
Owner
Other
