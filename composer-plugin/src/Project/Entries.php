<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Analysis\Analysis;
use FunctionAutoload\Composer\Analysis\Reason;

/** The project's files in eager order, analysed, and with the settings applied. */
final class Entries
{
    /** @var list<Entry> */
    public array $all = [];

    /** @var array<string, true> the real paths that some entry includes */
    private array $covered = [];

    /** @var list<string> */
    private array $added = [];

    /** @var list<string> */
    private array $unused = [];

    public function __construct(private readonly Project $project, Settings $settings)
    {
        $listed = [];
        foreach ($project->files as $identifier => $path) {
            $package = $project->ownerOf($identifier);
            $isSkipped = in_array($package, $settings->scan, true);
            $entry = new Entry($package, $path, $identifier, $isSkipped ? new Analysis() : Analyser::analyse($path));
            $entry->isSkipped = $isSkipped;
            $this->covered += $entry->analysis->files;
            $listed[] = $entry;
        }

        $scanned = [];
        foreach ($listed as $entry) {
            if ($entry->isSkipped && !in_array($entry->package, $scanned, true)) {
                $scanned[] = $entry->package;
                $this->discover($entry->package, $project->sourcesOf($entry->package));
            }
            // A skipped file counts as included only once all that stands in for it is in place.
            $this->all[] = $entry;
        }
        foreach (array_diff($settings->scan, $scanned) as $package) {
            $this->unused[] = "scan names $package, which is not an installed package with autoload.files";
        }

        foreach ($settings->map as $folder) {
            if (!is_dir($project->absolute($folder))) {
                throw Settings::error('.map', "names $folder, which is not a folder");
            }
            array_push($this->added, ...$this->discover($project->name, [$project->absolute($folder)]));
        }
        foreach ($settings->eager as $pattern) {
            $this->keepEager($pattern);
        }
    }

    /** @return list<string> the files of `map`, which Composer itself does not know */
    public function added(): array
    {
        return $this->added;
    }

    /** @return list<string> */
    public function warnings(): array
    {
        return array_map(fn (string $problem): string => "the setting $problem.", $this->unused);
    }

    /**
     * Adds the files that declare functions or constants.
     *
     * @param list<string> $paths
     * @return list<string>
     */
    private function discover(string $package, array $paths): array
    {
        $found = [];
        foreach (PhpFiles::under($paths) as $path) {
            if (!isset($this->covered[(string) realpath($path)])) {
                $analysis = Analyser::analyse($path);
                if ($analysis->mayDeclareFunctionsOrConstants()) {
                    $found[] = new Entry($package, $path, null, $analysis);
                }
            }
        }
        // A file that another requires is loaded through that one, under its conditions.
        $required = [];
        foreach ($found as $entry) {
            $required += array_slice($entry->analysis->files, 1);
            $this->covered += $entry->analysis->files;
        }
        $found = array_filter($found, fn (Entry $entry): bool => !isset($required[(string) realpath($entry->path)]));
        array_push($this->all, ...$found);
        return array_values(array_map(fn (Entry $entry): string => $entry->path, $found));
    }

    private function keepEager(string $pattern): void
    {
        $regex = '{^' . str_replace('\*', '.*', preg_quote(rtrim($pattern, '/'))) . '(/|$)}sD';
        $isUsed = false;
        foreach ($this->all as $entry) {
            $names = [$entry->package, $this->project->relative($entry->path)];
            if (!$entry->isSkipped && preg_grep($regex, $names) !== []) {
                $entry->reason = new Reason("matches $pattern in the setting eager", $entry->path, 1);
                $entry->isEagerBySetting = $isUsed = true;
            }
        }
        if (!$isUsed) {
            $this->unused[] = "eager names $pattern, which matches no package or file";
        }
    }
}
