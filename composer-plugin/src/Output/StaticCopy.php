<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

/**
 * Composer's `autoload_static.php` without its list of files, for requests that have no opcache to spare them
 * compiling that. Other tools read and edit the original, so it stays, and the copy serves only while it is unchanged.
 */
final class StaticCopy
{
    /** It lies beside the original, since its paths start with `__DIR__`. */
    private const FILE = 'autoload_static_lazy.php';
    private const LIST = '/^    public static \$files = array \(\n(?:        .*\n)*+    \);$/m';

    /** Checking a byte of the original costs far less than compiling a byte of the list, but not nothing. */
    private const LEAST_SHARE = 1 / 20;

    private readonly string $folder;

    public function __construct(string $vendor)
    {
        $this->folder = "$vendor/composer";
    }

    /** Gives the code that chooses between the two, or null if no copy is worth having. */
    public function write(): ?string
    {
        $original = (string) file_get_contents("$this->folder/autoload_static.php");
        $copy = preg_replace(self::LIST, '    public static $files = null;', $original, 1) ?? $original;
        if (strlen($original) - strlen($copy) <= strlen($original) * self::LEAST_SHARE) {
            $this->remove();
            return null;
        }
        Folder::write("$this->folder/" . self::FILE, $copy);
        return "(\\ini_get('opcache.enable') && (\\PHP_SAPI !== 'cli' || \\ini_get('opcache.enable_cli')))"
            . " || !\\extension_loaded('function_autoload')"
            . " || \\hash_file('xxh128', __DIR__ . '/autoload_static.php') !== '" . hash('xxh128', $original) . "'"
            . " ? '/autoload_static.php' : '/" . self::FILE . "'";
    }

    public function remove(): void
    {
        if (is_file("$this->folder/" . self::FILE)) {
            unlink("$this->folder/" . self::FILE);
        }
    }
}
