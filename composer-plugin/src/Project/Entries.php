<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Analysis\Reason;

/** The files of Composer's list, analysed, and with the settings applied. */
final class Entries
{
    /** @var list<Entry> in Composer's order */
    public array $listed = [];

    /** @var array<string, true> */
    private array $usedPatterns = [];

    /** @param array<array-key, string> $files identifier => path */
    public function __construct(array $files, private readonly Project $project, private readonly Settings $settings)
    {
        $packages = new Packages($project);
        [$toScan, $covered] = [[], []];
        foreach ($files as $identifier => $path) {
            $package = $packages->ownerOf((string) $identifier);
            $this->listed[] = $entry = new Entry($package, $path, (string) $identifier, Analyser::analyse($path));
            $this->applyEager($entry);
            $isScanned = in_array($package, $settings->scan, true) || $packages->isChecked($package);
            if ($isScanned) {
                $toScan[$package][] = $entry;
            } else {
                $covered += $entry->analysis->files;
            }
        }
        foreach ($toScan as $package => $entries) {
            $this->scan($entries, new PhpFiles($packages->sourcesOf($package), $project->vendor), $covered);
        }
        $this->checkCallees();
    }

    /** @return list<Entry> the listed files, each followed by those that a scan has put in its place */
    public function all(): array
    {
        return array_merge(...array_map(fn (Entry $entry): array => [$entry, ...$entry->units()], $this->listed));
    }

    /** @return list<string> */
    public function warnings(): array
    {
        $warnings = [];
        foreach (array_diff($this->settings->scan, array_column($this->listed, 'package')) as $package) {
            $warnings[] = "the setting scan names $package, which is not an installed package with autoload.files.";
        }
        foreach (array_diff($this->settings->eager, array_keys($this->usedPatterns)) as $pattern) {
            $warnings[] = "the setting eager names $pattern, which matches no package or file.";
        }
        return $warnings;
    }

    /**
     * @param non-empty-list<Entry> $entries
     * @param array<string, mixed> $covered
     */
    private function scan(array $entries, PhpFiles $sources, array $covered): void
    {
        // A bootstrap that runs loads the function files itself.
        if (in_array(true, array_column($entries, 'isEagerBySetting'), true)) {
            return;
        }
        $scan = new Scan($entries, $sources, $covered);
        foreach ([...$entries, ...$scan->units] as $file) {
            // Only the bootstrap knows whether to include a file that cannot be read.
            if ($file->analysis->isOpaque) {
                foreach ($entries as $entry) {
                    $entry->reason = $file->reason;
                    $entry->analysis->doesMoreThanLoad = true;
                }
                return;
            }
        }
        foreach ($entries as $entry) {
            [$entry->scan, $entry->reason] = [$scan, null];
        }
        array_map($this->applyEager(...), $scan->units);
    }

    private function applyEager(Entry $entry): void
    {
        foreach ($this->settings->eager as $pattern) {
            $regex = '{^' . str_replace('\*', '.*', preg_quote(rtrim($pattern, '/'))) . '(/|$)}sD';
            if (preg_grep($regex, [$entry->package, $this->project->relative($entry->path)]) !== []) {
                $entry->reason = new Reason("matches $pattern in the setting eager", $entry->path, 1);
                $entry->isEagerBySetting = $this->usedPatterns[$pattern] = true;
            }
        }
    }

    /** A call that was taken for a built-in's may be of a function that some file declares in its namespace. */
    private function checkCallees(): void
    {
        $all = $this->all();
        $declared = array_merge(...array_map(fn (Entry $entry): array => $entry->analysis->declares, $all));
        foreach (array_filter($all, fn (Entry $entry): bool => $entry->scan === null) as $entry) {
            foreach (array_intersect_key($entry->analysis->assumesAbsent, $declared) as $symbol => $place) {
                $entry->reason ??= new Reason('calls ' . Kind::describe($symbol), $place->file, $place->line);
            }
        }
    }
}
