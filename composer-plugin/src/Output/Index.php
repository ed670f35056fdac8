<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Analysis\Analysis;
use FunctionAutoload\Composer\Analysis\Fingerprint;
use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Analysis\Path;
use FunctionAutoload\Composer\Project\Entry;
use FunctionAutoload\Composer\Project\Project;
use FunctionAutoload\Composer\Project\Territory;

/**
 * What the extension reads. After the head and the hash of the rest come fields: a tag, a payload and a NUL.
 *
 * - `S` a setting that is on
 * - `P` a folder in which `builtins` holds, from `vendor/composer`
 * - `Nf`, `Nc` a function or a constant that some file there declares in a namespace
 * - `E` starts the entry of a listed file, by Composer's identifier
 * - `R` why the entry stays eager
 * - `U` starts a unit, which is included when one of its names is needed; `I` one that is included at once
 * - `F` the size, hash and path of a file that must be unchanged; `D` the hash and path of such a folder
 * - `f`, `c`, `k` a name that the unit declares, asks about or needs; `C` a constant that it declares with no guard
 *
 * An entry's paths start at the folder of the listed file, and the empty one is that file.
 */
final class Index
{
    /** It is a PHP file, since those who pack a phar take no others. */
    public const FILE = 'index.php';

    private const HEAD = "<?php __halt_compiler();function-autoload index 2\0";
    private const FIRST_STAMP = 500_000_000;
    private const STAMP_MODULUS = 499_999_993;

    private string $fields = '';
    private int $times = 0;

    /**
     * @param list<Entry> $listed
     * @param ?Territory $territory null unless `builtins` is on
     */
    public function __construct(array $listed, bool $hasClassmap, ?Territory $territory, Project $project)
    {
        if ($hasClassmap) {
            $this->add('S', 'classmap');
        }
        if ($territory !== null) {
            $this->addTerritory($territory);
        }
        foreach ($listed as $entry) {
            $this->add('E', (string) $entry->identifier);
            if ($entry->reason !== null) {
                $place = $project->relative($entry->reason->file) . ":{$entry->reason->line}";
                $this->add('R', strtr("{$entry->reason->text} ($place)", "\0\r\n", '   '));
            } elseif ($entry->scan === null) {
                $this->addUnit($entry, $entry);
            } else {
                // A package's other listed files watch the same, so that all go stale together.
                $this->watch($entry, $entry->units() === [] ? $entry->watched() : $entry->scan->basis);
                foreach ($entry->units() as $unit) {
                    $this->addUnit($entry, $unit);
                }
            }
        }
    }

    public static function isIntact(string $content): bool
    {
        $parts = explode("\0", $content, 3);
        return isset($parts[2]) && $content === self::wrap($parts[2]);
    }

    /** Whether that setting is on in an index. */
    public static function has(string $content, string $setting): bool
    {
        return str_contains($content, "\0S$setting\0");
    }

    public function content(): string
    {
        return self::wrap($this->fields);
    }

    /** The index's own mtime. It sums up those of all that is watched, and so spares the extension the hashing. */
    public function stamp(): int
    {
        return self::FIRST_STAMP + $this->times;
    }

    private static function wrap(string $fields): string
    {
        return self::HEAD . hash('xxh64', $fields) . "\0$fields";
    }

    private function addTerritory(Territory $territory): void
    {
        $this->add('S', 'builtins');
        foreach ($territory->folders as $folder) {
            $this->add('P', $folder);
        }
        foreach ($territory->symbols as $symbol) {
            $this->add('N', $symbol);
        }
    }

    private function addUnit(Entry $entry, Entry $unit): void
    {
        $this->add($unit->isLazy() ? 'U' : 'I', $entry->wayTo(Path::real($unit->path)));
        $this->watch($entry, $unit->analysis->files);
        $this->addNames($unit->analysis);
    }

    private function addNames(Analysis $analysis): void
    {
        foreach (array_keys($analysis->declares + $analysis->probes + $analysis->needs) as $symbol) {
            $mayWarn = Kind::of($symbol) === Kind::Constant && !($analysis->declares[$symbol] ?? true);
            $this->add($mayWarn ? 'C' : $symbol[0], Kind::key($symbol));
        }
    }

    /** @param array<string, Fingerprint> $fingerprints */
    private function watch(Entry $entry, array $fingerprints): void
    {
        foreach ($fingerprints as $real => $print) {
            $payload = "$print->hash {$entry->wayTo($real)}";
            $print->size === null ? $this->add('D', $payload) : $this->add('F', "$print->size $payload");
            $this->times = ($this->times * 31 + $print->time) % self::STAMP_MODULUS;
        }
    }

    private function add(string $tag, string $payload): void
    {
        $this->fields .= "$tag$payload\0";
    }
}
