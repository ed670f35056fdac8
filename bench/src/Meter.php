<?php

declare(strict_types=1);

namespace Bench;

/**
 * Measures one piece of a job's work, as the difference between a run of N and a run of 2N pieces.
 * That leaves out start-up, compilation and the JIT's warm-up.
 */
final class Meter
{
    /** A timed run is this many instructions long, and the fastest of this many counts. */
    private const TIMED_LENGTH = 3e8;
    private const ROUNDS = 5;

    /** @var array<string, float> */
    private array $counted = [];

    public function __construct(private readonly Bench $bench)
    {
    }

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
        [$once, $twice] = [[], []];
        for ($round = 0; $round < self::ROUNDS; $round++) {
            foreach ($jobs as $index => $job) {
                $once[$index] = min($once[$index] ?? INF, $this->time($job, $counts[$index]));
                $twice[$index] = min($twice[$index] ?? INF, $this->time($job, 2 * $counts[$index]));
            }
        }
        $piece = fn (int $index): float => ($twice[$index] - $once[$index]) / $jobs[$index]->pieces($counts[$index]);
        return array_map($piece, array_keys($jobs));
    }

    /**
     * The seconds that the fastest of several runs takes.
     *
     * @param \Closure(): mixed $work
     */
    public static function best(int $runs, \Closure $work): float
    {
        for ($best = INF; $runs > 0; $runs--) {
            $start = hrtime(true);
            $work();
            $best = min($best, (hrtime(true) - $start) / 1e9);
        }
        return $best;
    }

    private function time(Job $job, int $count): float
    {
        $environment = ['N' => (string) $count, ...$job->environment];
        return self::best(1, fn (): string => Bench::run($job->command($this->bench->php, $count), $environment));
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
