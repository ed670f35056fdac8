<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Paths on disk and in phars. */
final class Path
{
    public static function isAbsolute(string $path): bool
    {
        return str_starts_with($path, '/') || str_starts_with($path, 'phar:///');
    }

    /** What `__FILE__` would be. A phar has no links, and `realpath()` knows nothing of it. */
    public static function real(string $path): string
    {
        if (!str_starts_with($path, 'phar://')) {
            return realpath($path) ?: $path;
        }
        /** @var list<string> $parts */
        $parts = [];
        foreach (explode('/', substr($path, strlen('phar://'))) as $part) {
            if ($part === '..') {
                array_pop($parts);
            } elseif ($part !== '' && $part !== '.') {
                $parts[] = $part;
            }
        }
        return 'phar:///' . implode('/', $parts);
    }

    /** The way from a folder to a path, which is `.` for the folder itself. */
    public static function from(string $folder, string $path): string
    {
        [$from, $to] = [explode('/', rtrim($folder, '/')), explode('/', $path)];
        $shared = 0;
        while (isset($from[$shared], $to[$shared]) && $from[$shared] === $to[$shared]) {
            $shared++;
        }
        $way = [...array_fill(0, max(0, count($from) - $shared), '..'), ...array_slice($to, $shared)];
        return $way === [] ? '.' : implode('/', $way);
    }
}
