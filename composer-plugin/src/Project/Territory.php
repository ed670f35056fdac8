<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\NamespacedSymbols;
use FunctionAutoload\Composer\Analysis\Path;

/** The folders in which the setting `builtins` holds, and the names that could hide a built-in there. */
final class Territory
{
    /** @var list<string> from `vendor/composer`, and by way of their links, which a copy of the project keeps */
    public array $folders = [];

    /** @var list<string> the functions and constants that are declared in a namespace, sorted */
    public readonly array $symbols;

    public function __construct(Project $project)
    {
        $paths = array_values(array_unique([$project->root, $project->vendor, ...self::packagePaths($project)]));
        $taken = [];
        foreach (array_filter($paths, is_dir(...)) as $path) {
            $real = rtrim(Path::real($path), '/') . '/';
            if (array_filter($taken, fn (string $folder): bool => str_starts_with($real, $folder)) === []) {
                $taken[] = $real;
                $this->folders[] = Path::from("$project->vendor/composer", $path);
            }
        }
        $files = (new PhpFiles($paths, followsLinks: true))->files;
        $symbols = array_unique(array_merge(...array_map(NamespacedSymbols::in(...), $files)));
        sort($symbols, SORT_STRING);
        $this->symbols = $symbols;
    }

    /** @return list<string> the folder of each package, and the paths from which it autoloads */
    private static function packagePaths(Project $project): array
    {
        $composer = $project->composer;
        $paths = [
            ...Packages::autoloadPaths($project->root, $composer->getPackage()->getAutoload()),
            ...Packages::autoloadPaths($project->root, $composer->getPackage()->getDevAutoload()),
        ];
        foreach ($composer->getRepositoryManager()->getLocalRepository()->getCanonicalPackages() as $package) {
            $folder = strval($composer->getInstallationManager()->getInstallPath($package));
            if ($folder !== '') {
                array_push($paths, $folder, ...Packages::autoloadPaths($folder, $package->getAutoload()));
            }
        }
        // An install and a later dump have the packages in different orders.
        $paths = array_map($project->absolute(...), $paths);
        sort($paths, SORT_STRING);
        return $paths;
    }
}
