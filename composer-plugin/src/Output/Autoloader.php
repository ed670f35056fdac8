<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

/** Composer's `autoload_real.php`. Each dump writes it anew, so without the plugin it is eager again. */
final class Autoloader
{
    private const CALL = "(require __DIR__ . '/function-autoload/" . Bootstrap::FILE . "')";
    private const FILES = '/^( +\$filesToLoad = )(\S+::\$files);/m';
    private const END = '/^(?= +return \$loader;)/m';
    private const STATIC = "require __DIR__ . '/autoload_static.php';";
    private const CHOICE = '/require __DIR__ \. \(.*autoload_static\.php.*\);/';

    private readonly string $path;
    private readonly StaticCopy $copy;

    public function __construct(string $vendor)
    {
        $this->path = "$vendor/composer/autoload_real.php";
        $this->copy = new StaticCopy($vendor);
    }

    public function isPatched(): bool
    {
        return is_file($this->path) && str_contains((string) file_get_contents($this->path), self::CALL);
    }

    /** Passes Composer's list of files through the bootstrap. False if the code is not as expected. */
    public function patch(): bool
    {
        if ($this->isPatched()) {
            return true;
        }
        $code = (string) file_get_contents($this->path);
        $patched = str_contains($code, '__composer_autoload_files')
            ? preg_replace(self::FILES, '$1' . self::CALL . '($2);', $code, 1)
            : preg_replace(self::END, '        foreach (' . self::CALL . "([]) as \$file);\n\n", $code, 1);
        if ($patched === null || $patched === $code) {
            return false;
        }
        $choice = $this->copy->write();
        $require = $choice === null ? self::STATIC : "require __DIR__ . ($choice);";
        Folder::write($this->path, str_replace(self::STATIC, $require, $patched));
        return true;
    }

    public function restore(): void
    {
        if ($this->isPatched()) {
            $code = str_replace(self::CALL, '', (string) file_get_contents($this->path));
            Folder::write($this->path, preg_replace(self::CHOICE, self::STATIC, $code) ?? $code);
        }
        $this->copy->remove();
    }
}
