<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

/** `extra.function-autoload` of the root package. */
final class Settings
{
    private const KEYS = ['eager', 'scan', 'map', 'classmap', 'builtins'];

    /**
     * @param list<string> $eager patterns for the packages and files that stay eager
     * @param list<string> $scan packages whose `files` are replaced by what a scan finds
     * @param list<string> $map folders whose function files join the root package's `files`
     * @param bool|'no-dev' $builtins
     */
    private function __construct(
        public readonly array $eager,
        public readonly array $scan,
        public readonly array $map,
        public readonly bool $classmap,
        public readonly bool|string $builtins,
    ) {
    }

    public static function from(mixed $extra): self
    {
        if (!is_array($extra) || ($extra !== [] && array_is_list($extra))) {
            throw self::error('', 'must be an object');
        }
        foreach (array_diff(array_keys($extra), self::KEYS) as $key) {
            throw self::error(".$key", 'is not a setting. The settings are ' . implode(', ', self::KEYS));
        }
        if (!is_bool($extra['classmap'] ?? false)) {
            throw self::error('.classmap', 'must be true or false');
        }
        $builtins = match ($extra['builtins'] ?? false) {
            true => true,
            false => false,
            'no-dev' => 'no-dev',
            default => throw self::error('.builtins', 'must be true, false or "no-dev"'),
        };
        $classmap = ($extra['classmap'] ?? false) === true;
        $list = fn (string $key): array => self::strings($key, $extra[$key] ?? []);
        return new self($list('eager'), $list('scan'), $list('map'), $classmap, $builtins);
    }

    public function qualifiesBuiltins(?Dump $dump): bool
    {
        return $this->builtins === 'no-dev' ? $dump?->isDev === false : $this->builtins;
    }

    public static function error(string $key, string $problem): \InvalidArgumentException
    {
        return new \InvalidArgumentException("composer.json: extra.function-autoload$key $problem.");
    }

    /** @return list<string> */
    private static function strings(string $key, mixed $value): array
    {
        $strings = is_array($value) ? array_values(array_filter($value, is_string(...))) : [];
        if ($strings !== $value || in_array('', $strings, true)) {
            throw self::error(".$key", 'must be a list of non-empty strings');
        }
        return array_map(strval(...), $strings);
    }
}
