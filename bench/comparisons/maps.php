<?php

// Loading through the native maps, against Composer's optimised and authoritative ClassLoader.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $names = range(1, 500);
    [$classes, $functions] = [[], []];
    foreach ($names as $n) {
        $classes["c$n"] = $bench->write("maps/src/C$n.php", "<?php class C$n { static function f() {} }");
        $functions["f$n"] = $bench->write("maps/functions/f$n.php", "<?php function f$n() {}");
    }
    $root = dirname($bench->write('maps/composer.json', '{"autoload": {"classmap": ["src"]}}'));
    $bench->composer($root, 'dump-autoload', '--classmap-authoritative');

    $useClasses = 'C' . implode('::f(); C', $names) . '::f();';
    $job = fn (string $name, string $code): Job => new Job(
        $bench->write("maps/$name.php", "<?php $code"),
        10,
        unitsPerRequest: count($names),
    );
    $composer = $job('composer', "require __DIR__ . '/vendor/autoload.php'; $useClasses");
    $classmap = $job('classmap', 'autoload_set_classmap(' . var_export($classes, true) . "); $useClasses");
    $useFunctions = 'f' . implode('(); f', $names) . '();';
    $functionMap = $job('map', 'autoload_add_function_map(' . var_export($functions, true) . "); $useFunctions");
    yield new Comparison('A class through the classmap', $classmap, 'Composer', $composer->withoutExtension(), 0.75);
    yield new Comparison('First call through a map', $functionMap, 'a class, Composer', $composer->withoutExtension());

    $patched = $bench->build('8.4-patched');
    [$functionMap, $composer] = [$functionMap->on($patched), $composer->withoutExtension()->on($patched)];
    yield new Comparison('The same, patched engine', $functionMap, 'a class, Composer', $composer, 1.0);

    $install = function (int $size) use ($bench): Job {
        $entries = array_fill_keys(array_map(fn (int $n): string => "name$n", range(1, $size)), 'file.php');
        $map = $bench->write("maps/$size.php", '<?php return ' . var_export($entries, true) . ';');
        $code = "<?php \$map = require '$map'; autoload_set_classmap(\$map); autoload_add_function_map(\$map);";
        return new Job($bench->write("maps/install-$size.php", $code), 100, unitsPerRequest: 1);
    };
    yield new Comparison(
        'A request that installs 100,000 entries',
        $install(100_000),
        '10 entries',
        $install(10),
        1.01,
    );
};
