<?php

declare(strict_types=1);

use function Acme\Greeting\greet;

require __DIR__ . '/vendor/autoload.php';

function report(string $step, string $result): void
{
    $loaded = array_filter(get_included_files(), fn (string $file): bool => str_contains($file, '/functions/'));
    printf("%-20s %-14s loaded: %s\n", $step, $result, implode(' ', array_map(basename(...), $loaded)) ?: 'nothing');
}

/** @param callable(string): string $callback */
function apply(callable $callback, string $text): string
{
    return $callback($text);
}

report('start', '');
report('direct call', greet('world'));
report('array_map', implode(' ', array_map('Acme\Greeting\shout', ['a', 'b'])));
report('callable parameter', apply('Acme\Greeting\whisper', 'QUIET'));
