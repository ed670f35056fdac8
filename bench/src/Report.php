<?php

declare(strict_types=1);

namespace Bench;

/** Writes comparisons and figures as Markdown tables. */
final class Report
{
    private const COMPARISONS = "\n| Work | Against | Instructions | Ratio | Target | Time | Ratio |\n"
        . "| --- | --- | --: | --: | --- | --: | --: |\n";
    private const FIGURES = "\n| Figure | Against | Value | Ratio | Target |\n| --- | --- | --: | --: | --- |\n";

    public function __construct(private readonly Meter $meter, private readonly bool $withTimes)
    {
    }

    /** @param iterable<Comparison|Result|Figure> $rows */
    public function tables(iterable $rows): string
    {
        [$text, $head] = ['', ''];
        foreach ($rows as $row) {
            $row = $row instanceof Comparison ? $this->count($row) : $row;
            $wanted = $row instanceof Figure ? self::FIGURES : self::COMPARISONS;
            $text .= $wanted === $head ? '' : $wanted;
            $head = $wanted;
            $cells = $row instanceof Figure ? self::figure($row) : $this->result($row);
            $text .= '| ' . implode(' | ', [$row->title, $row->against, ...$cells]) . " |\n";
        }
        return $text;
    }

    private function count(Comparison $row): Result
    {
        $jobs = [$row->subject, $row->baseline, ...($row->floor === null ? [] : [$row->floor])];
        $instructions = array_map($this->meter->instructions(...), $jobs);
        $times = fn (): Times => new Times($this->meter->seconds($jobs));
        return new Result($row->title, $row->against, $instructions, $times, $row->target);
    }

    /** @return list<string> */
    private function result(Result $row): array
    {
        [$ours, $theirs] = self::aboveFloor($row->instructions);
        $cells = [
            number_format($ours) . ' / ' . number_format($theirs),
            sprintf('%.3f×', $ours / $theirs),
            $row->target === null ? '' : self::verdict("{$row->target}×", $ours / $theirs <= $row->target),
        ];
        if (!$this->withTimes) {
            return [...$cells, '', ''];
        }
        $times = ($row->times)();
        [$ours, $theirs] = self::aboveFloor($times->seconds);
        [$scale, $unit] = $theirs < 1e-6 ? [1e9, 'ns'] : ($theirs < 1e-3 ? [1e6, 'µs'] : [1e3, 'ms']);
        $ratio = $times->error === null
            ? sprintf('%.2f×', $ours / $theirs)
            : sprintf('%.3f× ± %.3f', $ours / $theirs, $times->error);
        return [...$cells, self::pair($ours * $scale, $theirs * $scale, $unit), $ratio];
    }

    /** @return list<string> */
    private static function figure(Figure $row): array
    {
        $ratio = $row->ours / $row->theirs;
        return [self::pair($row->ours, $row->theirs, $row->unit), sprintf('%.2f×', $ratio), match (true) {
            $row->maxRatio !== null => self::verdict("{$row->maxRatio}×", $ratio <= $row->maxRatio),
            $row->maxDifference !== null
                => self::verdict("+$row->maxDifference $row->unit", $row->ours - $row->theirs <= $row->maxDifference),
            default => '',
        }];
    }

    /**
     * @param list<float> $values ours, theirs, and maybe the floor
     * @return array{float, float}
     */
    private static function aboveFloor(array $values): array
    {
        return [($values[0] ?? NAN) - ($values[2] ?? 0), ($values[1] ?? NAN) - ($values[2] ?? 0)];
    }

    private static function pair(float $ours, float $theirs, string $unit): string
    {
        $format = fn (float $value): string => number_format($value, $value >= 100 ? 0 : ($value >= 10 ? 1 : 2));
        return "{$format($ours)} / {$format($theirs)} $unit";
    }

    private static function verdict(string $target, bool $isMet): string
    {
        return $isMet ? "$target met" : "$target **missed**";
    }
}
