<?php

// `composer dump-autoload` on a project in which one file in twenty has a function, and classes call those.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $added = [];
    foreach ([10_000, 100_000] as $size) {
        $files = [];
        for ($n = 1; $n <= $size; $n++) {
            [$group, $function] = [intdiv($n, 100), 'f' . ($n - $n % 20)];
            $code = $n % 20 === 0
                ? Package::function($function)
                : "class C$n { " . Package::function('a') . Package::function('b')
                    . " function c() { $function([]); } }";
            $bench->write("package/dump$size/acme/src/G$group/$n.php", "<?php namespace Acme\\G$group; $code");
            if ($n % 20 === 0) {
                $files[] = "src/G$group/$n.php";
            }
        }
        $root = dirname((new Package($bench))->project("dump$size", ['files' => $files], '', withPlugin: true));
        [$with, $without] = Meter::fastest(2, [
            fn () => $bench->composer($root, 'dump-autoload'),
            fn () => $bench->composer($root, 'dump-autoload', '--no-plugins'),
        ]);
        $title = 'A dump of ' . number_format($size) . ' files';
        yield new Figure($title, $with, 'no plugin', $without, 's', maxDifference: $size / 5000);
        $added[] = ($with - $without) / $size * 1e6;
    }
    yield new Figure('What the plugin adds for a file, of 100,000', $added[1] ?? NAN, '10,000', $added[0], 'µs');
};
