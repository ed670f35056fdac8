<?php

declare(strict_types=1);

namespace Bench;

spl_autoload_register(static function (string $class): void {
    require __DIR__ . '/src/' . substr($class, strlen('Bench\\')) . '.php';
});

/** @var non-empty-list<string> $argv */
$php = $argv[1] ?? throw new \InvalidArgumentException('Run this through bench/run.');
$rows = (string) getenv('ROWS');
if ($rows !== '' && in_array('--publish', $argv, true)) {
    fwrite(STDERR, "--publish needs every row. Unset ROWS.\n");
    exit(2);
}
$bench = new Bench(realpath($php) ?: $php, $rows);
$wanted = array_diff(array_slice($argv, 2), ['--no-time', '--publish']);
$groups = [];
foreach (glob(__DIR__ . '/comparisons/*.php') ?: [] as $file) {
    $groups[basename($file, '.php')] = $file;
}
foreach (array_diff($wanted, array_keys($groups)) as $unknown) {
    fwrite(STDERR, "There is no group $unknown. Choose from: " . implode(', ', array_keys($groups)) . "\n");
    exit(2);
}

$report = new Report(new Meter($bench), withTimes: !in_array('--no-time', $argv, true));
$all = in_array('--publish', $argv, true) ? Page::groups() : array_diff(array_keys($groups), ['highlights']);
foreach ($wanted ?: $all as $group) {
    /** @var \Closure(Bench): iterable<Comparison|Result|Figure> $comparisons */
    $comparisons = require $groups[$group];
    $tables = $report->tables($comparisons($bench));
    echo "\n### $group\n$tables";
    if (in_array('--publish', $argv, true)) {
        Page::publish($group, $tables, $bench->scratch);
    }
}
