<?php

declare(strict_types=1);

namespace Bench;

/** An application of examples/, installed in the scratch folder with or without the plugin. */
final class Application
{
    public const STOCK = 'none';
    public const DEFAULTS = '{}';
    public const CLASSMAP = '{"classmap": true}';
    public const BOTH_SETTINGS = '{"classmap": true, "builtins": true}';

    public readonly string $root;

    /** @param string $settings STOCK, or the JSON of extra.function-autoload */
    public function __construct(Bench $bench, string $name, public readonly string $settings)
    {
        // Paths of one length cost the same to join and to hash.
        $this->root = "$bench->scratch/applications/$name-" . hash('crc32b', $settings);
        if (!is_dir($this->root)) {
            Bench::run([dirname(__DIR__) . '/install-application', $name, $this->root, $settings]);
        }
    }

    /** The PHP extensions that it needs, as Job takes them. */
    public function extensions(): string
    {
        $lines = preg_grep('/^extension=/', file("$this->root/php.ini", FILE_IGNORE_NEW_LINES) ?: []) ?: [];
        return str_replace('extension=', '', implode(',', $lines));
    }

    public function composer(string ...$arguments): void
    {
        Bench::run(["$this->root/composer", '--quiet', ...array_values($arguments)]);
    }
}
