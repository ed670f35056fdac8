<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** What including one file does, along with the files that it requires. Symbols are as in {@see Kind}. */
final class Analysis
{
    /** The first thing that is not shown to be a declaration that can wait. */
    public ?Reason $reason = null;

    /** Whether some of the code could not be read at all. */
    public bool $isOpaque = false;

    public bool $hasComputedIncludes = false;
    public bool $doesMoreThanLoad = false;

    /** @var array<string, Fingerprint> by real path, the file's own first */
    public array $files = [];

    /** @var array<string, bool> what it may declare, and whether always behind a test that this name is absent */
    public array $declares = [];

    /** @var array<string, true> the real paths of the files that have those declarations */
    public array $declaringFiles = [];

    /** @var array<string, Reason> the functions and constants that its conditions ask about, and where */
    public array $probes = [];

    /** @var array<string, true> the constants that it may read as it is included */
    public array $needs = [];

    /** @var array<string, Reason> namespaced functions that would take the place of a built-in that it calls */
    public array $assumesAbsent = [];

    public function mayDeclareFunctionsOrConstants(): bool
    {
        $isOne = fn (string $symbol): bool => Kind::of($symbol) !== Kind::ClassLike;
        return $this->isOpaque || array_filter(array_keys($this->declares), $isOne) !== [];
    }

    public function onlyLoads(): bool
    {
        return $this->hasComputedIncludes && !$this->doesMoreThanLoad && !$this->mayDeclareFunctionsOrConstants();
    }
}
