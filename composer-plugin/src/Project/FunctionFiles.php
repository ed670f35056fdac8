<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Analysis\Analysis;
use FunctionAutoload\Composer\Analysis\Path;

/** Picks the files that `scan` and `map` include. */
final class FunctionFiles
{
    /**
     * @param list<string> $paths
     * @param array<string, mixed> $covered by real path, the files that something else includes
     * @param array<string, mixed> $wanted by real path, the files to take even if they declare only classes
     * @return array<string, Analysis> by path
     */
    public static function among(array $paths, array $covered, array $wanted = []): array
    {
        [$found, $required] = [[], []];
        foreach ($paths as $path) {
            $real = Path::real($path);
            if (isset($covered[$real])) {
                continue;
            }
            $covered[$real] = true;
            $analysis = Analyser::analyse($path);
            // A file that another requires is loaded through that one, under its conditions.
            if (!isset($required[$real]) && (isset($wanted[$real]) || $analysis->mayDeclareFunctionsOrConstants())) {
                $found[$path] = $analysis;
                $required += array_slice($analysis->files, 1);
            }
        }
        $isOutermost = fn (string $path): bool => !isset($required[Path::real($path)]);
        return array_filter($found, $isOutermost, ARRAY_FILTER_USE_KEY);
    }
}
