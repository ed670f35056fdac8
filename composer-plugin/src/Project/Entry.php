<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Analysis;
use FunctionAutoload\Composer\Analysis\Fingerprint;
use FunctionAutoload\Composer\Analysis\Path;
use FunctionAutoload\Composer\Analysis\Reason;

/** A file that eager loading includes. */
final class Entry
{
    /** Why it stays eager. Null while it is lazy. */
    public ?Reason $reason;

    /** What has replaced it by the files that it would have included. */
    public ?Scan $scan = null;

    public bool $isEagerBySetting = false;

    private readonly string $real;
    private readonly string $folder;

    /** @param ?string $identifier Composer's; null for a file that a scan found */
    public function __construct(
        public readonly string $package,
        public readonly string $path,
        public readonly ?string $identifier,
        public readonly Analysis $analysis,
    ) {
        $this->reason = $analysis->reason;
        $this->real = Path::real($path);
        $this->folder = Path::real(dirname($path));
    }

    public function isLazy(): bool
    {
        return $this->reason === null;
    }

    /** @return list<self> the files that a scan has put in its place; a package's first listed file has them all */
    public function units(): array
    {
        return $this->scan !== null && $this->scan->listed[0] === $this ? $this->scan->units : [];
    }

    /** @return array<string, Fingerprint> by real path */
    public function watched(): array
    {
        return $this->scan?->watched() ?? $this->analysis->files;
    }

    /** A real path as seen from this file's folder, wherever that is moved. Empty for this file itself. */
    public function wayTo(string $real): string
    {
        return $real === $this->real ? '' : Path::from($this->folder, $real);
    }
}
