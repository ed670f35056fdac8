<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Tells code that only finds files and includes them from code that does more. It serves advice, not proof. */
final class Loading
{
    /** @var list<int|string> */
    public const INCLUDES = [T_REQUIRE, T_REQUIRE_ONCE, T_INCLUDE, T_INCLUDE_ONCE];

    private const FUNCTIONS = [
        'array_merge', 'basename', 'count', 'defined', 'dirname', 'file_exists', 'function_exists', 'glob', 'in_array',
        'is_dir', 'is_file', 'is_readable', 'realpath', 'scandir', 'sprintf', 'str_ends_with', 'str_replace', 'strtr',
        'substr',
    ];

    /** @var list<int|string> */
    private const SYNTAX = [
        T_FOREACH, T_ENDFOREACH, T_AS, T_FOR, T_ENDFOR, T_WHILE, T_ENDWHILE, T_IF, T_ELSE, T_ELSEIF, T_CONTINUE,
        T_BREAK, T_RETURN, T_STATIC, T_FUNCTION, T_UNSET, T_INC, T_CURLY_OPEN, '=', '"', '{', '}', ';',
    ];

    /** Records what the rejected code does. */
    public static function note(Tokens $code, Analysis $analysis): void
    {
        for ($tokens = clone $code; !$tokens->isEmpty(); $tokens->next()) {
            $analysis->hasComputedIncludes = $analysis->hasComputedIncludes || $tokens->is(self::INCLUDES);
            $analysis->doesMoreThanLoad = $analysis->doesMoreThanLoad || !self::belongs($tokens);
        }
    }

    private static function belongs(Tokens $tokens): bool
    {
        [$text, $isCall] = [$tokens->peek()->text, $tokens->is('(', 1)];
        return match (true) {
            $tokens->is(Tokens::NAMES) => !$isCall || in_array(strtolower(ltrim($text, '\\')), self::FUNCTIONS, true),
            $tokens->is(T_VARIABLE) => !$isCall && preg_match('/^\$(GLOBALS$|_[A-Z])/', $text) !== 1,
            default => $tokens->is(self::INCLUDES) || $tokens->is(self::SYNTAX) || $tokens->is(Expression::INERT),
        };
    }
}
