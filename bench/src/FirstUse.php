<?php

declare(strict_types=1);

namespace Bench;

/** Requests that use many names for the first time: the miss, the loader, its include, and the use itself. */
final class FirstUse
{
    public function __construct(private readonly Bench $bench, private readonly int $size = 500)
    {
        foreach (range(1, $size) as $n) {
            $bench->write("first/f$n.php", "<?php function f$n() {}");
        }
    }

    /** @param 'function'|'class' $kind */
    public function job(string $kind, int $depth): Job
    {
        $code = '<?php ';
        foreach (range(1, $this->size) as $n) {
            $code .= $kind === 'class' ? "C$n::f();" : "f$n();";
            if ($kind === 'class') {
                $this->bench->write("first/C$n.php", "<?php class C$n { static function f() {} }");
            }
        }
        return new Job(
            __DIR__ . '/../workloads/first_call.php',
            max(1, intdiv(5000, $this->size)),
            environment: ['USES' => $this->bench->write("first/$kind-$this->size.php", $code), 'DEPTH' => "$depth"],
            unitsPerRequest: $this->size,
        );
    }
}
