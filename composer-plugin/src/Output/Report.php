<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Project\Dump;
use FunctionAutoload\Composer\Project\Entry;
use FunctionAutoload\Composer\Project\Project;

/**
 * What the last dump decided.
 *
 * A row's origin is the identifier of its listed file, and the hash of each path that it watches. Those paths are
 * as in the index, but URL-encoded, since JSON takes only UTF-8. A dump in format 1 has no origins, and no options.
 *
 * @phpstan-type Row array{package: string, file: string, loading: string, functions: int, constants: int,
 *     classes: int, reason: ?string, where: ?string, setting: ?string}
 * @phpstan-type Origin array{identifier: string, hashes: array<array-key, string>}
 * @phpstan-type Options array{dev: bool, optimised: bool}
 */
final class Report
{
    public const FILE = 'status.json';
    public const FORMAT = 1;

    /**
     * @param list<Row> $files
     * @param ?list<Origin> $origins
     */
    public function __construct(
        public readonly array $files,
        public readonly ?array $origins = null,
        public readonly ?Dump $dump = null,
    ) {
    }

    /** @param list<Entry> $listed */
    public static function of(array $listed, Project $project, ?Dump $dump): self
    {
        [$files, $origins] = [[], []];
        foreach ($listed as $entry) {
            foreach ([$entry, ...$entry->units()] as $file) {
                $files[] = self::row($file, $project);
                $hashes = [];
                foreach ($file->watched() as $real => $fingerprint) {
                    $hashes[str_replace('%2F', '/', rawurlencode($entry->wayTo($real)))] = $fingerprint->hash;
                }
                $origins[] = ['identifier' => (string) $entry->identifier, 'hashes' => $hashes];
            }
        }
        return new self($files, $origins, $dump);
    }

    public static function read(Folder $folder): ?self
    {
        /** @var ?array{format?: int, files: list<Row>, origins?: list<Origin>, dump?: ?Options} $data */
        $data = json_decode($folder->read(self::FILE), true);
        if (!is_array($data) || ($data['format'] ?? null) !== self::FORMAT) {
            return null;
        }
        $options = $data['dump'] ?? null;
        $dump = $options === null ? null : new Dump($options['dev'], $options['optimised']);
        return new self($data['files'], $data['origins'] ?? null, $dump);
    }

    public function toJson(): string
    {
        $dump = $this->dump === null ? null : ['dev' => $this->dump->isDev, 'optimised' => $this->dump->isOptimised];
        $data = ['format' => self::FORMAT, 'files' => $this->files, 'origins' => $this->origins, 'dump' => $dump];
        return self::json($data) . "\n";
    }

    public static function json(mixed $value): string
    {
        $flags = JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES | JSON_INVALID_UTF8_SUBSTITUTE;
        return (string) json_encode($value, $flags);
    }

    /** A scanned bootstrap counts as the files that stand in for it. */
    public function summary(): string
    {
        $lazy = array_filter($this->files, fn (array $row): bool => $row['loading'] === 'lazy');
        $eager = array_filter($this->files, fn (array $row): bool => $row['loading'] === 'eager');
        $sum = fn (string $column): int => array_sum(array_map(intval(...), array_column($lazy, $column)));
        return sprintf(
            '%d of %d files are lazy (functions: %d, constants: %d, classes: %d)',
            count($lazy),
            count($lazy) + count($eager),
            $sum('functions'),
            $sum('constants'),
            $sum('classes'),
        );
    }

    /** @return Row */
    private static function row(Entry $entry, Project $project): array
    {
        $isSkipped = $entry->scan !== null;
        $kinds = array_map(Kind::of(...), $isSkipped ? [] : array_keys($entry->analysis->declares));
        $count = fn (Kind $kind): int => count(array_keys($kinds, $kind, true));
        [$file, $reason] = [$project->relative($entry->path), $entry->reason];
        $setting = fn (string $key, string $value): string => "\"$key\": [" . self::json($value) . ']';
        return [
            'package' => $entry->package,
            'file' => $file,
            'loading' => $isSkipped ? 'skipped' : ($entry->isLazy() ? 'lazy' : 'eager'),
            'functions' => $count(Kind::Function),
            'constants' => $count(Kind::Constant),
            'classes' => $count(Kind::ClassLike),
            'reason' => $isSkipped ? 'its package is scanned' : $reason?->text,
            'where' => $reason === null ? null : $project->relative($reason->file) . ":$reason->line",
            'setting' => match (true) {
                $isSkipped => $setting('eager', $entry->package),
                $entry->isLazy() => $setting('eager', $file),
                $entry->isEagerBySetting => 'remove it from "eager"',
                $entry->identifier !== null && $entry->analysis->onlyLoads()
                    => $setting('scan', $entry->package) . ', if it only loads functions and constants',
                default => null,
            },
        ];
    }
}
