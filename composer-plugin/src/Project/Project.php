<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use Composer\Composer;
use Composer\Util\Filesystem;
use Composer\Util\Platform;

/** The installed packages and their files, as Composer's autoload generator has just seen them. */
final class Project
{
    public readonly string $root;
    public readonly string $vendor;
    public readonly string $name;

    /** @var array<string, string> each package's folder, the root's too */
    public readonly array $folders;

    /** @var array<string, string> identifier => path, in the order of inclusion */
    public readonly array $files;

    /** @var array<string, string> identifier => package */
    private array $owners = [];

    /** @var array<string, list<string>> the paths from which each package autoloads */
    private array $sources = [];

    public function __construct(Composer $composer, bool $isDev)
    {
        $this->root = (string) realpath(Platform::getCwd());
        $this->vendor = (string) realpath((string) $composer->getConfig()->get('vendor-dir'));
        $this->name = $composer->getPackage()->getName();

        $installed = $composer->getRepositoryManager()->getLocalRepository();
        $generator = $composer->getAutoloadGenerator();
        $packages = $generator->buildPackageMap(
            $composer->getInstallationManager(),
            $composer->getPackage(),
            $installed->getCanonicalPackages(),
        );
        $folders = [];
        foreach ($packages as $item) {
            [$package, $folder] = $item;
            // A metapackage has no folder: an empty one, or null in newer Composers.
            $folder = strval($folder);
            if ($package === $composer->getPackage() || $folder !== '') {
                $folders[$package->getName()] = $this->absolute($folder);
                /** @var array<string, array<array-key, string|list<string>>> $rules */
                $rules = $package->getAutoload();
                $this->addRules($package->getName(), $folders[$package->getName()], $rules);
            }
        }
        $this->folders = $folders;

        $withoutDev = $isDev ? false : ($installed->getDevPackageNames() ?: true);
        $files = $generator->parseAutoloads($packages, $composer->getPackage(), $withoutDev)['files'];
        $this->files = array_map($this->absolute(...), $files);
    }

    public function ownerOf(string $identifier): string
    {
        return $this->owners[$identifier] ?? $this->name;
    }

    /** @return list<string> */
    public function sourcesOf(string $package): array
    {
        return $this->sources[$package] ?? [];
    }

    /**
     * The real path of every file that could be PHP code, whether or not it is autoloaded.
     *
     * @return \Generator<int, string>
     */
    public function phpFiles(): \Generator
    {
        $sources = array_merge(...array_values($this->sources));
        yield from PhpFiles::under(
            [$this->root, ...array_values($this->folders), ...$sources],
            "$this->vendor/composer/function-autoload",
        );
    }

    public function absolute(string $path): string
    {
        $filesystem = new Filesystem();
        return $filesystem->normalizePath($filesystem->isAbsolutePath($path) ? $path : "$this->root/$path");
    }

    public function relative(string $path): string
    {
        return str_starts_with($path, "$this->root/")
            ? substr($path, strlen($this->root) + 1)
            : (new Filesystem())->findShortestPath("$this->root/composer.json", $path, false);
    }

    /** @param array<string, array<array-key, string|list<string>>> $rules */
    private function addRules(string $package, string $folder, array $rules): void
    {
        foreach (['psr-0', 'psr-4', 'classmap', 'files'] as $type) {
            foreach ($rules[$type] ?? [] as $paths) {
                foreach ((array) $paths as $path) {
                    $this->sources[$package][] = $this->absolute("$folder/$path");
                    if ($type === 'files') {
                        // As AutoloadGenerator::getFileIdentifier() makes it.
                        $this->owners[md5("$package:$path")] = $package;
                    }
                }
            }
        }
    }
}
