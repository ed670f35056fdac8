<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Fingerprint;

/** The files under some paths that may hold PHP code. */
final class PhpFiles
{
    /** A command in `bin` has no extension. */
    private const NAME = '/^[^.]*$|\.(php\d?|inc|phtml|module|install|theme)$/iD';
    private const SKIPPED = ['.git', '.hg', '.svn', 'node_modules'];

    /** @var list<string> the first path by which each was reached, in an order that no file system changes */
    public array $files = [];

    /** @var array<string, Fingerprint> the folders that were walked, by real path */
    public array $folders = [];

    /**
     * By default a link to a folder is followed only if it is one of the paths, since it could lead anywhere.
     *
     * @param list<string> $paths files and folders
     */
    public function __construct(array $paths, string $except = '', bool $followsLinks = false)
    {
        [$seen, $roots] = [[$except => true], array_flip($paths)];
        $pending = array_reverse($paths);
        while (($path = array_pop($pending)) !== null) {
            $real = realpath($path);
            $isBarred = !$followsLinks && !isset($roots[$path]) && is_link($path) && is_dir($path);
            if ($real === false || isset($seen[$real]) || $isBarred) {
                continue;
            }
            $seen[$real] = true;
            if (is_dir($real)) {
                [$fingerprint, $names] = Fingerprint::ofFolder($real);
                $this->folders[$real] = $fingerprint;
                foreach (array_reverse(array_diff($names, self::SKIPPED)) as $name) {
                    $pending[] = "$path/$name";
                }
            } elseif (preg_match(self::NAME, basename($real)) === 1 && is_file($real) && self::isCode($real)) {
                $this->files[] = $path;
            }
        }
    }

    private static function isCode(string $file): bool
    {
        return is_readable($file) && (str_contains(basename($file), '.')
            || preg_match('/^(#!.*\s+)?<\?php/i', (string) file_get_contents($file, length: 256)) === 1);
    }
}
