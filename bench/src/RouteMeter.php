<?php

declare(strict_types=1);

namespace Bench;

/** Compares ways to serve routes, once they are known to give the same replies. */
final class RouteMeter
{
    /** @var array<string, array{Route, string, Route, ?float}> */
    private array $rows = [];

    public function __construct(private readonly Bench $bench)
    {
    }

    public function add(string $title, Route $ours, string $against, Route $theirs, ?float $target): void
    {
        if ($ours->replies() !== $theirs->replies()) {
            throw new \RuntimeException("$title: the replies differ from those of $against");
        }
        $this->rows[$title] = [$ours, $against, $theirs, $target];
    }

    /** @return \Generator<Result> */
    public function results(): \Generator
    {
        $counts = $this->count();
        foreach ($this->rows as $title => [$ours, $against, $theirs, $target]) {
            $instructions = [$counts[self::key($ours)] ?? NAN, $counts[self::key($theirs)] ?? NAN];
            yield new Result($title, $against, $instructions, fn () => RoundTrips::compare($ours, $theirs), $target);
        }
    }

    /**
     * Counts two routes at a time, and each once, however many rows it is in.
     *
     * @return array<string, float>
     */
    private function count(): array
    {
        $routes = [];
        foreach ($this->rows as [$ours, , $theirs]) {
            $routes += [self::key($ours) => $ours, self::key($theirs) => $theirs];
        }
        // Those that run side by side should take about as long.
        uasort($routes, fn (Route $a, Route $b): int => $a->requests() <=> $b->requests());
        $counts = [];
        foreach (array_chunk($routes, 2, preserve_keys: true) as $pair) {
            $waits = [];
            foreach ($pair as $key => $route) {
                $waits[$key] = $route->startCounting("{$this->bench->scratch}/callgrind/$key");
            }
            foreach ($waits as $key => $wait) {
                $counts[$key] = $wait();
            }
        }
        return $counts;
    }

    private static function key(Route $route): string
    {
        return 'route-' . md5(serialize($route));
    }
}
