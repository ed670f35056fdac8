<?php

// The first use of a name: the miss, the loader, its include, and the use itself.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $names = range(1, 500);
    foreach ($names as $n) {
        $bench->write("first/f$n.php", "<?php function f$n() {}");
        $bench->write("first/C$n.php", "<?php class C$n { static function f() {} }");
    }
    $uses = [
        'function' => $bench->write('first/functions.php', '<?php f' . implode('(); f', $names) . '();'),
        'class' => $bench->write('first/classes.php', '<?php C' . implode('::f(); C', $names) . '::f();'),
    ];
    $job = fn (string $kind, int $depth): Job => new Job(
        __DIR__ . '/../workloads/first_call.php',
        10,
        environment: ['USES' => $uses[$kind], 'DEPTH' => (string) $depth],
        unitsPerRequest: count($names),
    );
    foreach ([0, 50] as $depth) {
        $title = "Userland loader, stack depth $depth";
        yield new Comparison($title, $job('function', $depth), 'a class, same loader', $job('class', $depth), 2.0);
    }
};
