<?php

declare(strict_types=1);

namespace Bench;

/** A comparison of something other than repeated work: memory, or the time of one command. */
final class Figure
{
    public function __construct(
        public readonly string $title,
        public readonly float $ours,
        public readonly string $against,
        public readonly float $theirs,
        public readonly string $unit,
        public readonly ?float $maxRatio = null,
        public readonly ?float $maxDifference = null,
    ) {
    }
}
