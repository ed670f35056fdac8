<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Planning;

use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Analysis\Reason;
use FunctionAutoload\Composer\Project\Entry;

/** Decides, from all files together, which of them can be lazy, and what each name loads. */
final class Planner
{
    /**
     * Gives each entry that turns out to need it a reason to stay eager.
     *
     * @param list<Entry> $entries
     * @param iterable<string> $projectFiles
     * @return non-empty-list<Step>
     */
    public static function plan(array $entries, iterable $projectFiles): array
    {
        [$declarers, $lazySymbols] = [[], []];
        foreach ($entries as $position => $entry) {
            foreach (array_keys($entry->analysis->declares) as $symbol) {
                $declarers[$symbol][] = $position;
            }
        }
        foreach ($entries as $entry) {
            $entry->reason ??= self::outsideInfluence($entry, $declarers);
            $lazySymbols += $entry->isLazy() ? $entry->analysis->declares : [];
        }

        $uses = (new Shadows(array_keys($lazySymbols)))->usesIn($projectFiles);
        $hasDependencies = [];
        foreach ($entries as $position => $entry) {
            $hasDependencies[$position] = false;
            foreach (array_keys(array_intersect_key($entry->analysis->files, $uses)) as $file) {
                // A file brings its own names, unless another may have the first word on them.
                $isOwn = fn (string $symbol): bool => $declarers[$symbol] === [$position];
                $uses[$file] = array_filter(
                    $uses[$file],
                    fn (string $symbol): bool => !$isOwn($symbol),
                    ARRAY_FILTER_USE_KEY,
                );
                $hasDependencies[$position] = $hasDependencies[$position] || $uses[$file] !== [];
            }
        }
        return self::steps($entries, new Order($entries, $declarers, $hasDependencies), $uses);
    }

    /**
     * A guard must give the answer later that it would give now.
     *
     * @param array<string, non-empty-list<int>> $declarers
     */
    private static function outsideInfluence(Entry $entry, array $declarers): ?Reason
    {
        foreach ($entry->analysis->probes as $symbol => $place) {
            if (!isset($declarers[$symbol]) && !Builtins::has($symbol)) {
                $text = 'asks whether ' . Kind::describe($symbol) . ' exists, which other code may define later';
                return new Reason($text, $place->file, $place->line);
            }
        }
        foreach (array_intersect_key($entry->analysis->assumesAbsent, $declarers) as $symbol => $place) {
            return new Reason('calls ' . Kind::describe($symbol), $place->file, $place->line);
        }
        return null;
    }

    /**
     * @param list<Entry> $entries
     * @param array<string, array<string, true>> $uses
     * @return non-empty-list<Step>
     */
    private static function steps(array $entries, Order $order, array $uses): array
    {
        $units = [];
        foreach ($entries as $position => $entry) {
            $units[$order->unitOf($position)][] = $entry->path;
        }

        $step = new Step();
        [$steps, $stepsOf, $settled] = [[$step], [], []];
        foreach ($entries as $position => $entry) {
            // A step includes what `scan` and `map` found before it hands Composer its own eager files.
            if ($step->eager !== [] && ($entry->isLazy() || $entry->identifier === null)) {
                $steps[] = $step = new Step();
            }
            if ($entry->isLazy()) {
                $step->lazy[] = $entry;
                foreach (array_keys(array_diff_key($entry->analysis->declares, $settled, $step->symbols)) as $symbol) {
                    $step->symbols[$symbol] = $units[$order->unitOf($position)];
                    $stepsOf[$symbol] = $step;
                }
            } else {
                $step->eager[] = $entry;
            }
            $settled += $entry->isLazy() ? array_filter($entry->analysis->declares) : [];
        }

        foreach ($uses as $file => $symbols) {
            foreach (array_keys(array_intersect_key($symbols, $stepsOf)) as $symbol) {
                $stepsOf[$symbol]->dependencies[$file][] = $symbol;
            }
        }
        return $steps;
    }
}
