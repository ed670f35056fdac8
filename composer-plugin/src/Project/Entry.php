<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Analysis;
use FunctionAutoload\Composer\Analysis\Reason;

/** A file that eager loading includes. */
final class Entry
{
    /** Why it stays eager. Null while it is lazy. */
    public ?Reason $reason;

    /** Whether `scan` has replaced it by the files that it would have included. */
    public bool $isSkipped = false;

    public bool $isEagerBySetting = false;

    /** @param ?string $identifier Composer's; null for a file that `scan` or `map` found */
    public function __construct(
        public readonly string $package,
        public readonly string $path,
        public readonly ?string $identifier,
        public readonly Analysis $analysis,
    ) {
        $this->reason = $analysis->reason;
    }

    public function isLazy(): bool
    {
        return $this->reason === null;
    }
}
