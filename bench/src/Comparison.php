<?php

declare(strict_types=1);

namespace Bench;

final class Comparison
{
    /**
     * @param ?float $target the most that the ratio of instructions should be
     * @param ?Job $floor work that both do anyway, whose cost is taken off each
     */
    public function __construct(
        public readonly string $title,
        public readonly Job $subject,
        public readonly string $against,
        public readonly Job $baseline,
        public readonly ?float $target = null,
        public readonly ?Job $floor = null,
    ) {
    }

    public static function withStock(string $title, Job $job, ?float $target = null): self
    {
        return new self($title, $job, 'no extension', $job->withoutExtension(), $target);
    }
}
