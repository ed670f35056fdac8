<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Planning;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Analysis\Kind;
use FunctionAutoload\Composer\Analysis\Names;
use FunctionAutoload\Composer\Analysis\Tokens;

/** Finds the unqualified uses of namespaced symbols, which a global of the same name would capture. */
final class Shadows
{
    /**
     * After these, a name is a member, a class or a declaration.
     *
     * @var list<int|string>
     */
    private const NOT_A_USE = [
        T_OBJECT_OPERATOR,
        T_NULLSAFE_OBJECT_OPERATOR,
        T_DOUBLE_COLON,
        T_FUNCTION,
        T_CONST,
        T_NEW,
    ];

    /** @var list<int|string> */
    private const OF_INTEREST = [
        T_STRING, T_USE, T_DECLARE, T_NAMESPACE, '{', '}', T_CURLY_OPEN, T_DOLLAR_OPEN_CURLY_BRACES,
    ];

    /** @var array<string, array<string, list<string>>> namespace => lower-case short name => symbols */
    private array $wanted = [];

    /** @param list<string> $symbols */
    public function __construct(array $symbols)
    {
        foreach ($symbols as $symbol) {
            $parts = explode('\\', strtolower(Kind::key($symbol)));
            $short = array_pop($parts);
            if ($parts !== [] && Kind::of($symbol) !== Kind::ClassLike) {
                $this->wanted[implode('\\', $parts)][$short][] = $symbol;
            }
        }
    }

    /**
     * @param iterable<string> $files
     * @return array<string, array<string, true>> real path => the symbols that it uses so
     */
    public function usesIn(iterable $files): array
    {
        $uses = [];
        foreach ($this->wanted === [] ? [] : $files as $file) {
            $code = (string) file_get_contents($file);
            $candidates = $this->candidates($code);
            // Tokens take a hundred times the memory of their file. A use too many does no harm.
            $used = $candidates === [] || strlen($code) > Analyser::SIZE_LIMIT ? $candidates : self::uses($code);
            $used = array_intersect_key($used, $candidates);
            if ($used !== []) {
                $uses[(string) realpath($file)] = $used;
            }
        }
        return $uses;
    }

    /** @return array<string, true> the symbols whose namespace and short name both appear in the text */
    private function candidates(string $code): array
    {
        $match = [];
        preg_match_all('~\bnamespace(?:\s|/\*.*?\*/|(?://|#)[^\r\n]*+)++([\w\x80-\xff\\\\]+)~is', $code, $match);
        $namespaces = array_intersect_key(array_flip(array_map(strtolower(...), $match[1] ?? [])), $this->wanted);
        $words = $namespaces === [] ? [] : preg_split('/[^\w\x80-\xff]+/', strtolower($code));
        $candidates = [];
        foreach (array_keys($namespaces) as $namespace) {
            foreach (array_intersect_key($this->wanted[$namespace], array_flip($words ?: [])) as $symbols) {
                $candidates += array_fill_keys($symbols, true);
            }
        }
        return $candidates;
    }

    /** @return array<string, true> */
    private static function uses(string $code): array
    {
        [$tokens, $names, $used] = [Tokens::of($code), new Names(), []];
        [$depth, $topLevel] = [0, 0];
        while (!$tokens->isEmpty()) {
            if (!$tokens->is(self::OF_INTEREST)) {
                $tokens->next();
                continue;
            }
            $startsStatement = $depth === $topLevel && $tokens->is([';', '{', '}', "\0"], -1);
            if ($startsStatement && $tokens->accept(T_USE)) {
                $names->import($tokens->until(';'));
            } elseif ($startsStatement && $tokens->accept(T_DECLARE)) {
                $names->declare($tokens->group());
            } elseif ($depth === 0 && !$tokens->is(self::NOT_A_USE, -1) && $tokens->accept(T_NAMESPACE)) {
                $names->enterNamespace($tokens);
                $topLevel = (int) $tokens->is('{');
            } else {
                if ($tokens->is(T_STRING) && !$tokens->is(self::NOT_A_USE, -1)) {
                    $kind = $tokens->is('(', 1) ? Kind::Function : Kind::Constant;
                    $tried = $names->resolve($kind, $tokens->peek());
                    $used += count($tried) > 1 ? [$kind->symbol($tried[0]) => true] : [];
                }
                $depth += (int) $tokens->is(['{', T_CURLY_OPEN, T_DOLLAR_OPEN_CURLY_BRACES]) - (int) $tokens->is('}');
                $tokens->next();
            }
        }
        return $used;
    }
}
