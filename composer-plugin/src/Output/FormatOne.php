<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

/**
 * What format 1 put among Composer's own files: a call in `autoload_real.php`, and a copy of `autoload_static.php`.
 * Its files in the plugin's folder stay until the plugin goes, since running processes and opcache may need them.
 */
final class FormatOne
{
    private const CALL = "(require __DIR__ . '/function-autoload/bootstrap.php')";
    private const STATIC = "require __DIR__ . '/autoload_static.php';";
    private const CHOICE = '/require __DIR__ \. \(.*autoload_static\.php.*\);/';

    private readonly string $autoloader;
    private readonly string $copy;

    public function __construct(string $vendor)
    {
        $this->autoloader = "$vendor/composer/autoload_real.php";
        $this->copy = "$vendor/composer/autoload_static_lazy.php";
    }

    /** It is until Composer next writes its autoloader. */
    public function isInUse(): bool
    {
        return is_file($this->autoloader) && str_contains((string) file_get_contents($this->autoloader), self::CALL);
    }

    /** Whether the plan that the bootstrap names was made with the setting `classmap`. */
    public static function hasClassmap(Folder $folder): bool
    {
        $match = [];
        return preg_match("~'/(plan-[0-9a-f]+)'~", $folder->read('bootstrap.php'), $match) === 1
            && str_contains($folder->read("$match[1].php"), "\n'classmap' => [\n");
    }

    public function removeUnusedCopy(): void
    {
        if (is_file($this->copy) && !$this->isInUse()) {
            @unlink($this->copy);
        }
    }

    public function restoreAutoloader(): void
    {
        if ($this->isInUse()) {
            $code = str_replace(self::CALL, '', (string) file_get_contents($this->autoloader));
            AtomicFile::write($this->autoloader, preg_replace(self::CHOICE, self::STATIC, $code) ?? $code);
        }
        $this->removeUnusedCopy();
    }
}
