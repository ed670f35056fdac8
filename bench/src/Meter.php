<?php

declare(strict_types=1);

namespace Bench;

/**
 * Measures one piece of a job's work, as the difference between a run of N and a run of 2N pieces.
 * That leaves out start-up, compilation and the JIT's warm-up.
 */
final class Meter
{
    /** @var array<string, float> */
    private array $counted = [];

    public function __construct(private readonly Bench $bench)
    {
    }

    public function instructions(Job $job): float
    {
        return $this->counted[serialize($job)] ??=
            ($this->count($job, 2 * $job->count) - $this->count($job, $job->count)) / self::pieces($job, $job->count);
    }

    private function count(Job $job, int $count): int
    {
        $callgrind = ['valgrind', '--tool=callgrind', '--callgrind-out-file=/dev/null'];
        $command = [...$callgrind, ...$job->command($this->bench->php, $count)];
        $output = Bench::run($command, ['N' => (string) $count, ...$job->environment]);
        $match = [];
        if (preg_match('/Collected : (\d+)/', $output, $match) !== 1) {
            throw new \RuntimeException("callgrind counted nothing:\n$output");
        }
        return (int) $match[1];
    }

    private static function pieces(Job $job, int $count): float
    {
        return (float) $count * max(1, $job->unitsPerRequest);
    }
}
