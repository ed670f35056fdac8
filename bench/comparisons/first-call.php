<?php

// The first use of a name, through a loader that is written in PHP.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $firstUse = new FirstUse($bench);
    foreach ([0, 50] as $depth) {
        [$function, $class] = [$firstUse->job('function', $depth), $firstUse->job('class', $depth)];
        yield new Comparison("Userland loader, stack depth $depth", $function, 'a class, same loader', $class, 2.0);
    }
};
