--TEST--
$this, static, temporaries and try blocks are as they were after a load
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return 1;');
class Subject
{
    public $total = 0;

    public function run($first, ...$rest)
    {
        foreach ([10, 20] as $step) {
            try {
                $this->total += $step + @lazy_in_try() + match ($step) {
                    10 => lazy_in_match(),
                    20 => "lazy_$step"(),
                };
            } finally {
                $this->total += lazy_in_finally();
            }
        }
        return [$this->total, func_get_args(), error_reporting() === E_ALL];
    }

    public static function name()
    {
        return lazy_in_static() . static::class;
    }
}
class Child extends Subject
{
}
error_reporting(E_ALL);
attempt(fn () => (new Subject())->run(1, 2, 3));
attempt(Child::name(...));
?>
--EXPECT--
asked for lazy_in_try
asked for lazy_in_match
asked for lazy_in_finally
asked for lazy_20
[36,[1,2,3],true]
asked for lazy_in_static
"1Child"
