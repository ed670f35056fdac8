<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use Composer\Util\Filesystem;

/** `vendor/composer/function-autoload`, which holds the plan and all that goes with it. */
final class Folder
{
    public readonly string $path;

    public function __construct(private readonly string $vendor)
    {
        $this->path = "$vendor/composer/function-autoload";
    }

    /**
     * What follows `__DIR__` in a file's path, from a script in this folder, wherever the project is moved.
     * It always starts with `/../..`, the vendor folder.
     */
    public function relative(string $file): string
    {
        [$from, $to] = [explode('/', $this->vendor), explode('/', $file)];
        $shared = 0;
        while (isset($from[$shared], $to[$shared]) && $from[$shared] === $to[$shared]) {
            $shared++;
        }
        return str_repeat('/..', 2 + count($from) - $shared) . '/' . implode('/', array_slice($to, $shared));
    }

    /** @param array<string, string> $files name => content, each after those that it refers to */
    public function replace(array $files): void
    {
        (new Filesystem())->ensureDirectoryExists($this->path);
        foreach ($files as $name => $content) {
            self::write("$this->path/$name", $content);
        }
        foreach (array_diff(scandir($this->path) ?: [], ['.', '..'], array_keys($files)) as $stale) {
            unlink("$this->path/$stale");
        }
    }

    /** A reader sees the old content or the new. An unchanged file keeps its time, and its place in opcache. */
    public static function write(string $path, string $content): void
    {
        if (is_file($path) && file_get_contents($path) === $content) {
            return;
        }
        $temporary = "$path." . bin2hex(random_bytes(6));
        if (@file_put_contents($temporary, $content) !== strlen($content) || !@rename($temporary, $path)) {
            @unlink($temporary);
            throw new \RuntimeException("function-autoload: cannot write $path. All files stay eager.");
        }
    }
}
