<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use Composer\Package\PackageInterface;
use FunctionAutoload\Composer\Analysis\Fingerprint;

/** The function files of a package, which stand in for its listed files. */
final class Scan
{
    /**
     * Releases whose bootstrap is known to load every function file, and to do nothing else: from the first
     * version, and below the second.
     */
    private const CHECKED = ['azjezz/psl' => ['2.0', '3.1']];

    /** @var list<Entry> */
    public array $units = [];

    /** @var array<string, Fingerprint> by real path: the listed files, what they require, and the folders */
    public array $basis = [];

    /**
     * @param non-empty-list<Entry> $listed
     * @param array<string, mixed> $covered by real path, the files that other packages' entries include
     */
    public function __construct(public readonly array $listed, PhpFiles $sources, array $covered)
    {
        // The bootstrap's own classes exist once it has run, as the functions do.
        $declaring = [];
        foreach ($listed as $entry) {
            $this->basis += $entry->analysis->files;
            $declaring += $entry->analysis->declaringFiles;
        }
        $this->basis += $sources->folders;
        $paths = [...array_keys(array_diff_key($declaring, array_flip($sources->files))), ...$sources->files];
        foreach (FunctionFiles::among($paths, $covered, $declaring) as $path => $analysis) {
            $this->units[] = new Entry($listed[0]->package, $path, null, $analysis);
        }
    }

    public static function isChecked(PackageInterface $package): bool
    {
        $range = self::CHECKED[$package->getName()] ?? null;
        return $range !== null && !$package->isDev()
            && version_compare($package->getVersion(), $range[0], '>=')
            && version_compare($package->getVersion(), $range[1], '<');
    }

    /** @return array<string, Fingerprint> by real path, all that must be unchanged for the scan to hold */
    public function watched(): array
    {
        return array_merge($this->basis, ...array_map(fn (Entry $unit): array => $unit->analysis->files, $this->units));
    }
}
