<?php

declare(strict_types=1);

$mode = is_dir(__DIR__ . '/vendor/composer/function-autoload') ? 'lazy' : 'eager';
$start = hrtime(true);
require __DIR__ . '/vendor/autoload.php';
/** @var callable(list<string>): string $last */
$last = 'last';
$result = $last(['eager', $mode]);
$milliseconds = (hrtime(true) - $start) / 1e6;

$files = preg_grep('~/libraries/~', get_included_files());
// A list of functions loads what is still deferred, so it is the same either way.
$functions = get_defined_functions()['user'];
printf(
    "%-5s  library files: %d  functions: %3d  %5.2f ms\n",
    $result,
    count($files ?: []),
    count($functions),
    $milliseconds,
);
