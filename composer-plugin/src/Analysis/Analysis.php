<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** What including one file does, along with the files that it requires. Symbols are as in {@see Kind}. */
final class Analysis
{
    /** The first thing that is not shown to be a declaration. */
    public ?Reason $reason = null;

    /** Whether some of the code could not be read at all. */
    public bool $isOpaque = false;

    /** @var array<string, true> real paths, the file's own first */
    public array $files = [];

    /** @var array<string, bool> what it may declare, and whether that is sure to exist afterwards */
    public array $declares = [];

    /** @var array<string, Reason> what its conditions ask about, and where */
    public array $probes = [];

    /** @var array<string, Reason> the constants and parent classes that it needs as it is included */
    public array $needs = [];

    /** @var array<string, Reason> namespaced functions that would take the place of a built-in that it calls */
    public array $assumesAbsent = [];

    public function mayDeclareFunctionsOrConstants(): bool
    {
        $isOne = fn (string $symbol): bool => Kind::of($symbol) !== Kind::ClassLike;
        return $this->isOpaque || array_filter(array_keys($this->declares), $isOne) !== [];
    }
}
