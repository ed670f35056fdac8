<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

/** Finds the files that may hold PHP code. */
final class PhpFiles
{
    /** A command in `bin` has no extension. */
    private const NAME = '/^[^.]*$|\.(php\d?|inc|phtml|module|install|theme)$/iD';
    private const SKIPPED = ['.', '..', '.git', '.hg', '.svn', 'node_modules'];

    /**
     * Each file once, in an order that does not depend on the file system. A link to a folder is followed
     * only if it is one of the paths, since it could lead anywhere.
     *
     * @param list<string> $paths files and folders
     * @return \Generator<int, string> the first path by which each file was reached
     */
    public static function under(array $paths, string $except = ''): \Generator
    {
        [$seen, $roots] = [[$except => true], array_flip($paths)];
        $pending = array_reverse($paths);
        while (($path = array_pop($pending)) !== null) {
            $real = realpath($path);
            if ($real === false || isset($seen[$real]) || (!isset($roots[$path]) && is_link($path) && is_dir($path))) {
                continue;
            }
            $seen[$real] = true;
            if (is_dir($real)) {
                $names = is_readable($real) ? scandir($real, SCANDIR_SORT_NONE) : [];
                $names = array_diff($names ?: [], self::SKIPPED);
                rsort($names, SORT_STRING);
                array_push($pending, ...array_map(fn (string $name): string => "$path/$name", $names));
            } elseif (preg_match(self::NAME, basename($real)) === 1 && is_file($real) && self::isCode($real)) {
                yield $path;
            }
        }
    }

    private static function isCode(string $file): bool
    {
        return is_readable($file) && (str_contains(basename($file), '.')
            || preg_match('/^(#!.*\s+)?<\?php/i', (string) file_get_contents($file, length: 256)) === 1);
    }
}
