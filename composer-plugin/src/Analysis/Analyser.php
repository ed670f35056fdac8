<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** Reads a file, and those that it requires, without running them. */
final class Analyser
{
    public const SIZE_LIMIT = 2 * 1024 * 1024;

    private function __construct(private readonly Analysis $analysis)
    {
    }

    public static function analyse(string $path): Analysis
    {
        $analysis = new Analysis();
        (new self($analysis))->read(realpath($path) ?: $path, []);
        return $analysis;
    }

    /** @param list<?string> $guards as for {@see Statements} */
    public function read(string $file, array $guards): void
    {
        if (isset($this->analysis->files[$file])) {
            // Its declarations are known. At worst, one that is sure is taken for one that is not.
            return;
        }
        $this->analysis->files[$file] = true;
        $source = new Source($file, $this->analysis);
        $tokens = $this->tokens($source);
        if ($tokens === null) {
            $this->analysis->isOpaque = true;
            return;
        }
        (new Statements($source, $this, count($guards)))->readAll($tokens, $guards);
    }

    private function tokens(Source $source): ?Tokens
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
        try {
            return Tokens::of((string) file_get_contents($source->file), TOKEN_PARSE);
        } catch (\CompileError $error) {
            return $fail('does not parse: ' . $error->getMessage(), $error->getLine());
        }
    }
}
