<?php

declare(strict_types=1);

namespace Bench;

/** The seconds of ours, of theirs, and maybe of a floor under both. */
final class Times
{
    /**
     * @param list<float> $seconds
     * @param ?float $error the standard error of their ratio, if it is known
     */
    public function __construct(public readonly array $seconds, public readonly ?float $error = null)
    {
    }
}
