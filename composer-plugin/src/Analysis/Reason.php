<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Why a file stays eager, and where that shows. */
final class Reason
{
    public function __construct(public readonly string $text, public readonly string $file, public readonly int $line)
    {
    }
}
