<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** A file's content or a folder's listing at one moment. The time is taken first, so it is never the newer. */
final class Fingerprint
{
    /** @param ?int $size null for a folder */
    private function __construct(public readonly int $time, public readonly ?int $size, public readonly string $hash)
    {
    }

    /** @return array{self, string} with the content, which is empty if there is none to read */
    public static function ofFile(string $path): array
    {
        $time = (int) @filemtime($path);
        $content = is_file($path) ? (string) @file_get_contents($path) : '';
        return [new self($time, strlen($content), hash('xxh64', $content)), $content];
    }

    /** @return array{self, list<string>} with the names, sorted bytewise */
    public static function ofFolder(string $path): array
    {
        $time = (int) @filemtime($path);
        $names = array_diff(@scandir($path, SCANDIR_SORT_NONE) ?: [], ['.', '..']);
        sort($names, SORT_STRING);
        $listing = implode(array_map(fn (string $name): string => "$name\n", $names));
        return [new self($time, null, hash('xxh64', $listing)), $names];
    }

    public static function matches(string $path, string $hash): bool
    {
        return file_exists($path) && (is_dir($path) ? self::ofFolder($path) : self::ofFile($path))[0]->hash === $hash;
    }
}
