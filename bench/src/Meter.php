<?php

declare(strict_types=1);

namespace Bench;

/** Measures one piece of a job's work, without start-up, compilation and the JIT's warm-up. */
final class Meter
{
    /** A timed run is this many instructions long, and the fastest of this many counts. */
    private const TIMED_LENGTH = 1e8;
    private const ROUNDS = 11;

    /** @var array<string, float> */
    private array $counted = [];

    public function __construct(private readonly Bench $bench)
    {
    }

    /** The difference between a run of N and a run of 2N pieces. */
    public function instructions(Job $job): float
    {
        return $this->counted[serialize($job)] ??= $this->count($job);
    }

    /**
     * The jobs take turns, so that a change in the machine's load falls on all of them.
     *
     * @param list<Job> $jobs
     * @return list<float>
     */
    public function seconds(array $jobs): array
    {
        $scale = fn (Job $job): float => self::TIMED_LENGTH / $this->instructions($job) / $job->pieces($job->count);
        $counts = array_map(fn (Job $job): int => $job->count * max(1, (int) $scale($job)), $jobs);
        $best = array_map(fn (): float => INF, $jobs);
        for ($round = 0; $round < self::ROUNDS; $round++) {
            $times = array_map($this->time(...), $jobs, $counts);
            $best = array_map(fn (float $time, float $least): float => min($time, $least), $times, $best);
        }
        return $best;
    }

    /** php-cgi times itself, after a request to warm up. A script for the command line prints the same line. */
    private function time(Job $job, int $count): float
    {
        $output = Bench::run($job->command($this->bench->php, $count, true), ['N' => "$count", ...$job->environment]);
        $match = [];
        if (preg_match('/Elapsed time: ([\d.]+)/', $output, $match) !== 1) {
            throw new \RuntimeException("$job->script was not timed");
        }
        return floatval($match[1]) / $job->pieces($count);
    }

    /**
     * For each piece of work, the seconds of its fastest run. They take turns.
     *
     * @param list<\Closure(): mixed> $works
     * @return list<float>
     */
    public static function fastest(int $runs, array $works): array
    {
        $best = array_map(fn (): float => INF, $works);
        for (; $runs > 0; $runs--) {
            $best = array_map(static function (\Closure $work, float $seconds): float {
                $start = hrtime(true);
                $work();
                return min($seconds, (hrtime(true) - $start) / 1e9);
            }, $works, $best);
        }
        return $best;
    }

    /** @param array<float> $values */
    public static function median(array $values): float
    {
        sort($values);
        return (($values[intdiv(count($values) - 1, 2)] ?? NAN) + ($values[intdiv(count($values), 2)] ?? NAN)) / 2;
    }

    private function count(Job $job): float
    {
        $start = fn (int $count): \Closure => Bench::start(
            [
                'valgrind',
                '--tool=callgrind',
                '--callgrind-out-file=/dev/null',
                ...$job->command($this->bench->php, $count),
            ],
            ['N' => sprintf('%09d', $count), ...$job->environment],
        );
        [$once, $twice] = [$start($job->count), $start(2 * $job->count)];
        return (self::collected($twice()) - self::collected($once())) / $job->pieces($job->count);
    }

    private static function collected(string $output): int
    {
        $match = [];
        if (preg_match('/Collected : (\d+)/', $output, $match) !== 1) {
            throw new \RuntimeException("callgrind counted nothing:\n$output");
        }
        return (int) $match[1];
    }
}
