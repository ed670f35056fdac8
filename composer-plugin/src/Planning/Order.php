<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Planning;

use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Analysis\Reason;
use FunctionAutoload\Composer\Project\Entry;

/**
 * Keeps eager order wherever it could show.
 *
 * Two lazy files whose order matters join one unit, which loads whole. If an eager file stands between
 * them, or the later one is eager, the earlier one becomes eager.
 */
final class Order
{
    /** @var array<int, int> a forest over the entries' positions, in which each tree is a unit */
    private array $parents = [];

    /** @var array<int, true> */
    private array $joined = [];

    /** @var array<int, int> how many eager files come before each position */
    private array $runs = [];

    private bool $hasChanged = true;

    /**
     * @param list<Entry> $entries
     * @param array<string, non-empty-list<int>> $declarers the positions of the files that may declare each symbol
     * @param array<int, bool> $hasDependencies whether including each file loads others before it has run
     */
    public function __construct(
        private readonly array $entries,
        private readonly array $declarers,
        private readonly array $hasDependencies,
    ) {
        while ($this->hasChanged) {
            $this->startOver();
            do {
                $count = count($this->joined);
                array_walk($entries, $this->constrain(...));
            } while (!$this->hasChanged && count($this->joined) > $count);
        }
    }

    /** The position of one file that stands for the whole unit. */
    public function unitOf(int $position): int
    {
        while (isset($this->parents[$position])) {
            $position = $this->parents[$position];
        }
        return $position;
    }

    private function startOver(): void
    {
        [$this->hasChanged, $this->parents, $this->joined, $run] = [false, [], [], 0];
        foreach ($this->entries as $position => $entry) {
            $this->runs[$position] = $run;
            $run += $entry->isLazy() ? 0 : 1;
        }
    }

    private function constrain(Entry $entry, int $position): void
    {
        $analysis = $entry->analysis;
        foreach (array_keys($analysis->declares + $analysis->probes + $analysis->needs) as $symbol) {
            $isProbed = isset($analysis->probes[$symbol]);
            // Asking about a function or constant loads it. class_exists($name, false) does not.
            $loadsIt = $isProbed ? Kind::of($symbol) !== Kind::ClassLike : !isset($analysis->declares[$symbol]);
            $isSettled = false;
            foreach ($this->declarers[$symbol] ?? [] as $other) {
                if ($other > $position && !isset($analysis->declares[$symbol])) {
                    $this->keepInOrder($position, $other, $symbol);
                } elseif ($other < $position && !$isSettled) {
                    $earlier = $this->entries[$other]->analysis;
                    $isSettled = $earlier->reason === null && $earlier->declares[$symbol];
                    $isContested = isset($analysis->declares[$symbol]) && !$isSettled;
                    // The other file could be waiting for this one, with its own names still undeclared.
                    $mayWait = $this->hasDependencies[$other] || isset($this->joined[$other]);
                    if (!$loadsIt || ($entry->isLazy() && ($isContested || $mayWait))) {
                        $this->keepInOrder($other, $position, $symbol);
                    }
                }
            }
        }
    }

    private function keepInOrder(int $first, int $second, string $symbol): void
    {
        $entry = $this->entries[$first];
        if (!$entry->isLazy()) {
            return;
        }
        if ($this->entries[$second]->isLazy() && $this->runs[$first] === $this->runs[$second]) {
            [$one, $other] = [$this->unitOf($first), $this->unitOf($second)];
            $this->parents += $one === $other ? [] : [max($one, $other) => min($one, $other)];
            $this->joined += [$first => true, $second => true];
            return;
        }
        $place = $entry->analysis->probes[$symbol] ?? $entry->analysis->needs[$symbol] ?? null;
        $text = "must run before a file of {$this->entries[$second]->package}, since both name "
            . Kind::describe($symbol);
        $entry->reason = new Reason($text, $place->file ?? $entry->path, $place->line ?? 1);
        $this->hasChanged = true;
    }
}
