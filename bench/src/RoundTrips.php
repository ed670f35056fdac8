<?php

declare(strict_types=1);

namespace Bench;

/**
 * Times two routes under php-fpm, on a machine whose speed swings by more than they differ.
 *
 * Two workers share one core and take turns, so each pair of requests meets the same load. Where a server's memory
 * happens to lie is worth a few percent for all its life, so the result is a mean over many pairs of servers.
 */
final class RoundTrips
{
    private const SECONDS_PER_PAIR = 0.5;
    private const FEWEST_TURNS = 6;
    private const FEWEST_PAIRS = 10;
    private const WANTED_ERROR = 0.004;
    private const MOST_SECONDS = 60;

    public static function compare(Route $ours, Route $theirs): Times
    {
        $cores = trim((string) strrchr(Bench::run(['taskset', '-cp', (string) getmypid()]), ' '));
        self::runOn((string) (int) $cores);
        try {
            return self::measure($ours, $theirs);
        } finally {
            self::runOn($cores);
        }
    }

    /** The servers inherit it. */
    private static function runOn(string $cores): void
    {
        Bench::run(['taskset', '-cp', $cores, (string) getmypid()]);
    }

    private static function measure(Route $ours, Route $theirs): Times
    {
        [$ratios, $seconds, $end] = [[], [], time() + self::MOST_SECONDS];
        do {
            if (count($ratios) % 2 === 0) {
                [$ourTrip, $theirTrip] = [$ours->serve(), $theirs->serve()];
            } else {
                [$theirTrip, $ourTrip] = [$theirs->serve(), $ours->serve()];
            }
            [$ratios[], $seconds[]] = self::takeTurns($ourTrip, $theirTrip);
            unset($ourTrip, $theirTrip);
            [$ratio, $error] = self::meanAndError($ratios);
        } while (count($ratios) < self::FEWEST_PAIRS || ($error > self::WANTED_ERROR && time() < $end));
        return new Times([$ratio * Meter::median($seconds), Meter::median($seconds)], $error);
    }

    /**
     * @param \Closure(): mixed $ours
     * @param \Closure(): mixed $theirs
     * @return array{float, float} the medians of the ratio, and of their seconds
     */
    private static function takeTurns(\Closure $ours, \Closure $theirs): array
    {
        [$ratios, $seconds, $end] = [[], [], microtime(true) + self::SECONDS_PER_PAIR];
        while (count($ratios) < self::FEWEST_TURNS || microtime(true) < $end) {
            if (random_int(0, 1) === 0) {
                [$our, $their] = [self::time($ours), self::time($theirs)];
            } else {
                [$their, $our] = [self::time($theirs), self::time($ours)];
            }
            [$ratios[], $seconds[]] = [$our / $their, $their];
        }
        return [Meter::median($ratios), Meter::median($seconds)];
    }

    /** @param \Closure(): mixed $trip */
    private static function time(\Closure $trip): float
    {
        return array_sum(Meter::fastest(1, [$trip]));
    }

    /**
     * @param non-empty-list<float> $values
     * @return array{float, float}
     */
    private static function meanAndError(array $values): array
    {
        $mean = array_sum($values) / count($values);
        $squares = array_sum(array_map(fn (float $value): float => ($value - $mean) ** 2, $values));
        return [$mean, sqrt($squares / max(1, count($values) - 1) / count($values))];
    }
}
