<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Path;

/**
 * What the installed packages say of their files.
 *
 * @phpstan-type Rules array<string, array<array-key, string|array<array-key, string>>>
 */
final class Packages
{
    private readonly string $root;

    /** @var array<string, string> identifier => package */
    private array $owners = [];

    /** @var array<string, list<string>> the paths from which each package that has files autoloads */
    private array $sources = [];

    /** @var array<string, bool> */
    private array $checked = [];

    public function __construct(private readonly Project $project)
    {
        $composer = $project->composer;
        $this->root = $composer->getPackage()->getName();
        $this->add($this->root, $project->root, $composer->getPackage()->getAutoload());
        foreach ($composer->getRepositoryManager()->getLocalRepository()->getCanonicalPackages() as $package) {
            if (isset($package->getAutoload()['files'])) {
                $folder = strval($composer->getInstallationManager()->getInstallPath($package));
                $this->add($package->getName(), $folder, $package->getAutoload());
                $this->checked[$package->getName()] = Scan::isChecked($package);
            }
        }
    }

    public function ownerOf(string $identifier): string
    {
        return $this->owners[$identifier] ?? $this->root;
    }

    /** Whether it is scanned with no setting. */
    public function isChecked(string $package): bool
    {
        return $this->checked[$package] ?? false;
    }

    /** @return list<string> */
    public function sourcesOf(string $package): array
    {
        return array_map($this->project->absolute(...), $this->sources[$package] ?? []);
    }

    /**
     * @param Rules $rules
     * @return list<string>
     */
    public static function autoloadPaths(string $folder, array $rules): array
    {
        $found = [];
        foreach (['psr-0', 'psr-4', 'classmap', 'files'] as $type) {
            foreach ($rules[$type] ?? [] as $paths) {
                foreach ((array) $paths as $path) {
                    $found[] = Path::isAbsolute($path) ? $path : "$folder/$path";
                }
            }
        }
        return $found;
    }

    /** @param Rules $rules */
    private function add(string $package, string $folder, array $rules): void
    {
        $this->sources[$package] = self::autoloadPaths($folder, $rules);
        foreach ($rules['files'] ?? [] as $paths) {
            foreach ((array) $paths as $path) {
                // As AutoloadGenerator::getFileIdentifier() makes it.
                $this->owners[md5("$package:$path")] = $package;
            }
        }
    }
}
