<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Tests\Generator\Runner;
use FunctionAutoload\Composer\Tests\Generator\Trial;
use PHPUnit\Framework\TestCase;

/**
 * Compares lazy with eager in generated projects, while people change them.
 *
 * TEST_SEEDS says how many projects, and TEST_FIRST_SEED where to start. TEST_KEEP names a folder that gets a copy
 * of each project that differs.
 */
final class GeneratedProjectsTest extends TestCase
{
    private const SEEDS = 2;

    public function testLazyEqualsEager()
    {
        $first = (int) (getenv('TEST_FIRST_SEED') ?: 1);
        $seeds = range($first, $first + (int) (getenv('TEST_SEEDS') ?: self::SEEDS) - 1);
        $outcomes = $reports = [];
        foreach ($seeds as $seed) {
            $trial = new Trial($seed);
            foreach ($trial->outcomes() as $outcome) {
                $outcomes[] = $outcome;
                if ($outcome->differs()) {
                    $reports[] = $trial->report($outcome);
                    getenv('TEST_KEEP') && $trial->keep(getenv('TEST_KEEP'));
                    break;
                }
            }
        }
        $reports && self::fail(implode("\n\n", $reports));

        $void = self::mean($outcomes, fn ($outcome) => $outcome->isVoid());
        self::assertLessThan(0.15, $void, 'The share of runs that are fatal when eager');
        if (count($seeds) === 1) {
            // A single project may have little that can wait.
            return;
        }
        $spared = self::mean($outcomes, fn ($outcome) => $outcome->spared());
        self::assertGreaterThan(0.1, $spared, 'The share of files that were deferred');
        foreach (array_keys(Runner::MODES) as $mode) {
            $runs = array_filter($outcomes, fn ($outcome) => $outcome->mode === $mode);
            $lazy = self::mean($runs, fn ($outcome) => $outcome->spared() > 0);
            self::assertGreaterThan(0.5, $lazy, "The share of runs that deferred a file ($mode)");
        }
    }

    private static function mean($outcomes, $measure)
    {
        return array_sum(array_map($measure, $outcomes)) / count($outcomes);
    }
}
