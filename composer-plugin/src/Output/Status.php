<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Analysis\Fingerprint;
use FunctionAutoload\Composer\Project\Packages;
use FunctionAutoload\Composer\Project\Project;

/**
 * The last dump's report, held against Composer's list and the files as they are now.
 *
 * @phpstan-import-type Row from Report
 */
final class Status
{
    public readonly Report $report;

    /** @var list<bool> for each row of the report, whether it has changed since the dump */
    public readonly array $changed;

    public function __construct(Report $dumped, Project $project)
    {
        if ($dumped->origins === null) {
            $this->report = $dumped;
            $this->changed = array_fill(0, count($dumped->files), false);
            return;
        }
        $known = [];
        foreach ($dumped->origins as $position => $origin) {
            $known[$origin['identifier']][] = [$dumped->files[$position], $origin['hashes']];
        }
        [$rows, $changed, $packages] = [[], [], new Packages($project)];
        foreach ($project->files() as $identifier => $path) {
            foreach ($known[$identifier] ?? [] as [$row, $hashes]) {
                $rows[] = $row;
                $changed[] = !self::isUnchanged($path, $hashes);
            }
            if (!isset($known[$identifier])) {
                $rows[] = self::unknown($packages->ownerOf((string) $identifier), $project->relative($path));
                $changed[] = true;
            }
        }
        $this->report = new Report($rows);
        $this->changed = $changed;
    }

    /** @param array<array-key, string> $hashes */
    private static function isUnchanged(string $listed, array $hashes): bool
    {
        foreach ($hashes as $way => $hash) {
            if (!Fingerprint::matches($way === '' ? $listed : dirname($listed) . '/' . rawurldecode("$way"), $hash)) {
                return false;
            }
        }
        return true;
    }

    /** @return Row */
    private static function unknown(string $package, string $file): array
    {
        return [
            'package' => $package,
            'file' => $file,
            'loading' => 'eager',
            'functions' => 0,
            'constants' => 0,
            'classes' => 0,
            'reason' => 'is not in the index',
            'where' => null,
            'setting' => null,
        ];
    }
}
