<?php

declare(strict_types=1);

namespace Bench;

/** A comparison whose instructions have been counted. The list has ours, theirs, and maybe a floor under both. */
final class Result
{
    /**
     * @param list<float> $instructions
     * @param \Closure(): Times $times measures them, if they are wanted
     * @param ?float $target the most that the ratio of instructions should be
     */
    public function __construct(
        public readonly string $title,
        public readonly string $against,
        public readonly array $instructions,
        public readonly \Closure $times,
        public readonly ?float $target,
    ) {
    }
}
