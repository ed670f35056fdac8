<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Project\Entry;

/** Composer's classmap, in the form that `autoload_set_classmap()` takes. */
final class Classmap
{
    /**
     * The native map throws when a file does not declare its class, where Composer's loader goes on. So it
     * leaves that loader the classes that are conditional, and those that a function file declares.
     *
     * @param list<Entry> $entries
     * @return array<string, string>
     */
    public static function read(string $vendor, array $entries): array
    {
        $declared = [];
        foreach ($entries as $entry) {
            $declared += $entry->analysis->declares;
        }
        /** @var array<string, string> $classes */
        $classes = (static fn (): mixed => require "$vendor/composer/autoload_classmap.php")();
        $map = [];
        foreach ($classes as $class => $file) {
            $symbol = Kind::ClassLike->symbol($class);
            $analysis = Analyser::analyse($file);
            if (($analysis->declares[$symbol] ?? false) && $analysis->probes === [] && !isset($declared[$symbol])) {
                $map[Kind::key($symbol)] ??= $file;
            }
        }
        return $map;
    }
}
