<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use Composer\Composer;
use Composer\Util\Filesystem;
use FunctionAutoload\Composer\Analysis\Path;

/** Where the project is, and what Composer has written for it. */
final class Project
{
    public readonly string $root;
    public readonly string $vendor;

    public function __construct(public readonly Composer $composer)
    {
        $this->root = (string) realpath((string) getcwd());
        $this->vendor = Path::real($this->absolute((string) $composer->getConfig()->get('vendor-dir')));
    }

    /** @return array<array-key, string> Composer's list as it is on disk now: identifier => path */
    public function files(): array
    {
        clearstatcache(true);
        $list = "$this->vendor/composer/autoload_files.php";
        if (!is_file($list)) {
            return [];
        }
        if (function_exists('opcache_invalidate')) {
            @opcache_invalidate($list, true);
        }
        /** @var array<array-key, string> $files */
        $files = (static fn (): mixed => require $list)();
        return array_map($this->absolute(...), $files);
    }

    public function settings(): Settings
    {
        $settings = Settings::from($this->composer->getPackage()->getExtra()['function-autoload'] ?? []);
        foreach ($settings->map as $folder) {
            if (!is_dir($this->absolute($folder))) {
                throw Settings::error('.map', "names $folder, which is not a folder");
            }
        }
        return $settings;
    }

    public function absolute(string $path): string
    {
        // Behind a link, `..` leads elsewhere than the text says.
        $path = Path::isAbsolute($path) ? $path : "$this->root/$path";
        $plain = (new Filesystem())->normalizePath($path);
        return str_contains($path, '/../') && Path::real($path) !== Path::real($plain) ? $path : $plain;
    }

    public function relative(string $path): string
    {
        return Path::from($this->root, preg_replace('{^phar://}', '', $path) ?? $path);
    }
}
