<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

/** `vendor/composer/function-autoload`, the one place where a dump writes. */
final class Folder
{
    public readonly string $path;

    public function __construct(string $vendor)
    {
        $this->path = "$vendor/composer/function-autoload";
    }

    public function read(string $name): string
    {
        return is_file("$this->path/$name") ? (string) @file_get_contents("$this->path/$name") : '';
    }

    /** Whoever can read Composer's autoloader can read what is new here, whatever the umask. */
    public function write(string $name, string $content, ?int $time = null): void
    {
        $composer = dirname($this->path);
        if (!is_dir($this->path) && @mkdir($this->path)) {
            @chmod($this->path, (int) fileperms($composer) & 07777);
        }
        $mode = is_file("$composer/autoload_real.php") ? (int) fileperms("$composer/autoload_real.php") : 0644;
        AtomicFile::write("$this->path/$name", $content, $mode, $time);
    }
}
