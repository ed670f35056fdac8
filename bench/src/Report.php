<?php

declare(strict_types=1);

namespace Bench;

/** Prints comparisons as Markdown tables. */
final class Report
{
    public function __construct(private readonly Meter $meter)
    {
    }

    /** @param iterable<Comparison> $comparisons */
    public function print(string $group, iterable $comparisons): void
    {
        echo "\n### $group\n\n| Work | Against | Instructions | Theirs | Ratio | Target |\n";
        echo "| --- | --- | --: | --: | --: | --- |\n";
        foreach ($comparisons as $row) {
            [$ours, $theirs] = [$this->meter->instructions($row->subject), $this->meter->instructions($row->baseline)];
            $ratio = $ours / $theirs;
            $target = $row->target === null ? '' : "{$row->target}× " . ($ratio <= $row->target ? 'met' : 'MISSED');
            $counts = number_format($ours) . ' | ' . number_format($theirs);
            printf("| %s | %s | %s | %.3f× | %s |\n", $row->title, $row->against, $counts, $ratio, $target);
        }
    }
}
