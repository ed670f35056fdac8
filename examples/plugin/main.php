<?php

declare(strict_types=1);

$start = hrtime(true);
require __DIR__ . '/vendor/autoload.php';
/** @var callable(list<string>): string $last */
$last = 'last';
$result = $last(['eager', autoload_get_function_maps() === [] ? 'eager' : 'lazy']);
$milliseconds = (hrtime(true) - $start) / 1e6;

$files = preg_grep('~/libraries/~', get_included_files());
$functions = get_defined_functions()['user'];
printf(
    "%-5s  library files: %d  functions: %3d  %5.2f ms\n",
    $result,
    count($files ?: []),
    count($functions),
    $milliseconds,
);
