<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer;

/** The plugin and the extension are released together. */
final class Version
{
    /** What to tell the user about that version of the extension, if it belongs to another release. */
    public static function mismatch(string $extension): ?string
    {
        /** @var array{version: string} $manifest */
        $manifest = json_decode((string) file_get_contents(__DIR__ . '/../composer.json'), associative: true);
        $plugin = $manifest['version'];
        $release = fn (string $version): string => implode('.', array_slice(explode('.', $version), 0, 2));
        $older = version_compare($release($plugin), $release($extension)) < 0 ? 'plugin' : 'extension';
        return $release($plugin) === $release($extension)
            ? null
            : "the plugin is version $plugin and the extension $extension. Upgrade the $older.";
    }
}
