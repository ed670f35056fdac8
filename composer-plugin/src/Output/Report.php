<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Project\Entry;
use FunctionAutoload\Composer\Project\Project;

/**
 * What the last dump decided.
 *
 * @phpstan-type Row array{package: string, file: string, loading: string, functions: int, constants: int,
 *     classes: int, reason: ?string, where: ?string, setting: ?string}
 */
final class Report
{
    public const FILE = 'status.json';
    public const FORMAT = 1;

    /** @param list<Row> $files */
    private function __construct(public readonly array $files)
    {
    }

    /** @param list<Entry> $entries */
    public static function of(array $entries, Project $project): self
    {
        return new self(array_map(fn (Entry $entry): array => self::row($entry, $project), $entries));
    }

    public static function read(Folder $folder): ?self
    {
        /** @var ?array{format?: int, files: list<Row>} $data */
        $data = json_decode((string) @file_get_contents("$folder->path/" . self::FILE), true);
        return is_array($data) && ($data['format'] ?? null) === self::FORMAT ? new self($data['files']) : null;
    }

    public function toJson(): string
    {
        return self::json(['format' => self::FORMAT, 'files' => $this->files]) . "\n";
    }

    public static function json(mixed $value): string
    {
        $flags = JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES | JSON_INVALID_UTF8_SUBSTITUTE;
        return (string) json_encode($value, $flags);
    }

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
        $kinds = array_map(Kind::of(...), array_keys($entry->analysis->declares));
        $count = fn (Kind $kind): int => count(array_keys($kinds, $kind, true));
        [$file, $reason] = [$project->relative($entry->path), $entry->reason];
        $setting = fn (string $key, string $value): string => "\"$key\": [" . self::json($value) . ']';
        return [
            'package' => $entry->package,
            'file' => $file,
            'loading' => $entry->isSkipped ? 'skipped' : ($entry->isLazy() ? 'lazy' : 'eager'),
            'functions' => $count(Kind::Function),
            'constants' => $count(Kind::Constant),
            'classes' => $count(Kind::ClassLike),
            'reason' => $entry->isSkipped ? 'its package is in the setting scan' : $reason?->text,
            'where' => $reason === null ? null : $project->relative($reason->file) . ":$reason->line",
            'setting' => match (true) {
                $entry->isSkipped => 'remove the package from "scan"',
                $entry->isLazy() => $setting('eager', $file),
                $entry->isEagerBySetting => 'remove it from "eager"',
                // Skipping a file helps only if its work is to load others.
                $entry->identifier !== null && !$entry->analysis->mayDeclareFunctionsOrConstants()
                    => $setting('scan', $entry->package) . ', if it only loads functions and constants',
                default => null,
            },
        ];
    }
}
