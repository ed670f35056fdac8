<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use Composer\Package\RootPackageInterface;
use FunctionAutoload\Composer\Analysis\Analyser;

/** The setting `map`. Its files join Composer's own list, so they load with or without the extension. */
final class MappedFiles
{
    /** @param list<string> $folders */
    public static function addTo(RootPackageInterface $root, array $folders, Project $project): void
    {
        if ($folders === []) {
            return;
        }
        $rules = $root->getAutoload();
        $covered = [];
        foreach ([...$rules['files'] ?? [], ...$root->getDevAutoload()['files'] ?? []] as $listed) {
            $covered += Analyser::analyse($project->absolute($listed))->files;
        }
        $walk = new PhpFiles(array_map($project->absolute(...), $folders), $project->vendor);
        foreach (array_keys(FunctionFiles::among($walk->files, $covered)) as $path) {
            $rules['files'][] = $project->relative($path);
        }
        $root->setAutoload($rules);
    }
}
