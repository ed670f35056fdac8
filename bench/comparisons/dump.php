<?php

// `composer dump-autoload` in the Laravel application, with the plugin's defaults and with no plugin installed.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $ours = new Application($bench, 'laravel', Application::DEFAULTS);
    $stock = new Application($bench, 'laravel', Application::STOCK);
    // The applications are shared with other groups, so the last dump is the one that they were installed with.
    foreach ([['dump-autoload'], ['dump-autoload', '-a']] as $arguments) {
        [$with, $without] = Meter::fastest(7, [
            fn () => $ours->composer(...$arguments),
            fn () => $stock->composer(...$arguments),
        ]);
        $title = '`' . implode(' ', $arguments) . '` in Laravel';
        yield new Figure($title, $with ?? NAN, 'no plugin', $without ?? NAN, 's', 1.15);
    }
};
