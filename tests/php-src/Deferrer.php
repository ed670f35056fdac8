<?php

namespace Tests;

use PhpToken;

/**
 * Puts each top-level function of a script inside another, `__declare_NAME()`, and adds a call of Tests\start().
 * The code keeps its file and its lines, and is compiled when it was before.
 */
final class Deferrer
{
    /** By token index, the text that goes after it. */
    private array $additions = [];
    private array $tokens;
    /** The indexes of the tokens that are not space or comments. */
    private array $code;

    public function __construct($source)
    {
        $this->tokens = @PhpToken::tokenize($source);
        $isCode = fn ($token) => !$token->is([T_WHITESPACE, T_COMMENT, T_DOC_COMMENT]);
        $this->code = array_keys(array_filter($this->tokens, $isCode));
    }

    /** Null if no function can be lazy. */
    public function rewrite()
    {
        [$functions, $start] = $this->topLevel();
        $counts = array_count_values(array_filter(array_map($this->nameAt(...), array_keys($this->code))));
        $declarers = [];
        foreach ($functions as [$namespace, $name, $before, $last]) {
            // By the RFC no loader is asked for a name that a global function answers, nor before a declaration.
            if ($counts[$name] === 1 && !function_exists($name) && $name !== '__autoload') {
                $this->add($before, " function __declare_$name() {");
                $this->add($last, ' }');
                $declarers[] = var_export("{$namespace}__declare_$name", true);
            }
        }
        if (!$declarers) {
            return null;
        }
        $call = ' \Tests\start(' . implode(', ', $declarers) . ');';
        $this->additions[$this->code[$start]] = $call . ($this->additions[$this->code[$start]] ?? '');
        $text = fn ($token, $index) => $token->text . ($this->additions[$index] ?? '');
        return implode(array_map($text, $this->tokens, array_keys($this->tokens)));
    }

    /** The functions, each with the places before it and of its end, and the place before the first statement. */
    private function topLevel()
    {
        [$functions, $namespace, $before, $start, $hasBegun] = [[], '', null, null, false];
        for ($at = 0; $token = $this->at($at); $at++) {
            if ($token->is(T_HALT_COMPILER)) {
                break;
            }
            $isHeader = $before === $at - 1 && $token->is([T_NAMESPACE, T_DECLARE]);
            if ($isHeader) {
                $name = $this->at($at + 1)?->is([T_STRING, T_NAME_QUALIFIED]) ? "{$this->at($at + 1)->text}\\" : '';
                $namespace = $token->is(T_NAMESPACE) ? $name : $namespace;
                $at = $this->next($at, [';', '{', T_CLOSE_TAG]);
                $start = $hasBegun || $this->at($at)?->is(T_CLOSE_TAG) ? $start : $at;
                // A namespace's block is top level, but no code may follow its end.
                $hasBegun = $hasBegun || $this->at($at)?->is('{');
                $before = $at;
                continue;
            }
            $start ??= $token->is(T_OPEN_TAG) ? $at : null;
            $hasBegun = $hasBegun || !$token->is([T_OPEN_TAG, T_INLINE_HTML]);
            if ($token->is(T_ATTRIBUTE)) {
                $at = $this->closer($at, [T_ATTRIBUTE, '['], ']');
                continue;
            }
            if ($before !== null && $name = $this->nameAt($at)) {
                $at = $this->closer($this->next($at, ['{']), ['{', T_DOLLAR_OPEN_CURLY_BRACES], '}');
                $functions[] = $this->at($at) ? [$namespace, $name, $before, $at] : null;
            } elseif ($token->is(['{', T_DOLLAR_OPEN_CURLY_BRACES])) {
                $at = $this->closer($at, ['{', T_DOLLAR_OPEN_CURLY_BRACES], '}');
            }
            $before = $this->at($at)?->is([';', '}', T_OPEN_TAG]) ? $at : null;
        }
        return [array_filter($functions), $start];
    }

    /** The name, in lower case, if a function or a method is declared here. */
    private function nameAt($at)
    {
        $name = $at + ($this->at($at + 1)?->is('&') ? 2 : 1);
        $isNamed = $this->at($at)->is(T_FUNCTION) && $this->at($name)?->is(T_STRING) && $this->at($name + 1)?->is('(');
        return $isNamed ? strtolower($this->at($name)->text) : null;
    }

    private function next($at, $kinds)
    {
        while ($this->at($at)?->is($kinds) === false) {
            $at++;
        }
        return $at;
    }

    private function closer($at, $openers, $closer)
    {
        for ($depth = 0; $token = $this->at($at); $at++) {
            $depth += $token->is(T_ENCAPSED_AND_WHITESPACE) ? 0 : $token->is($openers) <=> $token->is($closer);
            if ($depth === 0) {
                break;
            }
        }
        return $at;
    }

    private function at($at)
    {
        return $this->tokens[$this->code[$at] ?? -1] ?? null;
    }

    private function add($at, $text)
    {
        $this->additions[$this->code[$at]] = ($this->additions[$this->code[$at]] ?? '') . $text;
    }
}
