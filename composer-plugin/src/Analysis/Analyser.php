<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** Reads a file, and those that it requires, without running them. */
final class Analyser
{
    public const SIZE_LIMIT = 2 * 1024 * 1024;

    /** @var array<string, list<?string>> the guards under which each file was read */
    private array $guards = [];

    public readonly Redeclarations $constants;

    private function __construct(private readonly Analysis $analysis)
    {
        $this->constants = new Redeclarations();
    }

    public static function analyse(string $path): Analysis
    {
        $analysis = new Analysis();
        (new self($analysis))->read(Path::real($path), [], false);
        // A guard must give the answer later that it would give now.
        foreach (array_diff_key($analysis->probes, $analysis->declares) as $symbol => $place) {
            if (!Builtins::has($symbol)) {
                $text = 'asks whether ' . Kind::describe($symbol) . ' exists, which other code may define later';
                $analysis->reason ??= new Reason($text, $place->file, $place->line);
            }
        }
        return $analysis;
    }

    /**
     * @param list<?string> $guards as for {@see Statements}
     * @param bool $isForeign whether a version test keeps this PHP from it, so that it may have another's syntax
     */
    public function read(string $file, array $guards, bool $isForeign): void
    {
        if (isset($this->guards[$file])) {
            // Its declarations are known, but a guard that stood around it before may be missing here.
            foreach (array_diff($this->guards[$file], $guards) as $symbol) {
                if ($symbol !== null && isset($this->analysis->declares[$symbol])) {
                    $this->analysis->declares[$symbol] = false;
                }
            }
            return;
        }
        $this->guards[$file] = $guards;
        $source = new Source($file, $this->analysis);
        $tokens = $this->tokens($source, $isForeign);
        if ($tokens === null) {
            $this->analysis->isOpaque = true;
            return;
        }
        $this->constants->enterFile($file, $guards);
        (new Statements($source, $this, count($guards), $isForeign))->readFile($tokens, $guards);
        $this->constants->leaveFile();
    }

    private function tokens(Source $source, bool $isForeign): ?Tokens
    {
        $fail = function (string $text, int $line = 1) use ($source): null {
            $source->reject(new PhpToken(0, '', $line), $text);
            return null;
        };
        if (!is_file($source->file) || !is_readable($source->file)) {
            return $fail('cannot be read');
        }
        if ((int) filesize($source->file) > self::SIZE_LIMIT) {
            return $fail('is larger than the limit of ' . (self::SIZE_LIMIT >> 20) . ' MiB');
        }
        [$fingerprint, $code] = Fingerprint::ofFile($source->file);
        $this->analysis->files[$source->file] = $fingerprint;
        try {
            return Tokens::of($code, TOKEN_PARSE);
        } catch (\CompileError $error) {
            return $isForeign ? Tokens::of($code) : $fail('does not parse: ' . $error->getMessage(), $error->getLine());
        }
    }
}
