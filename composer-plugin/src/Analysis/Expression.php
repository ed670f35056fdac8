<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Checks that an expression has no effect, and gives the same value whenever it is evaluated. */
final class Expression
{
    private const PROBES = [
        'function_exists' => Kind::Function,
        'defined' => Kind::Constant,
        'class_exists' => Kind::ClassLike,
        'interface_exists' => Kind::ClassLike,
        'trait_exists' => Kind::ClassLike,
        'enum_exists' => Kind::ClassLike,
    ];

    private const PURE_FUNCTIONS = [
        'curl_version', 'dirname', 'extension_loaded', 'in_array', 'php_sapi_name', 'phpversion', 'str_contains',
        'str_starts_with', 'stripos', 'strncasecmp', 'strncmp', 'strpos', 'strtolower', 'strtoupper', 'substr',
        'version_compare',
    ];

    /** @var list<int|string> */
    public const INERT = [
        T_LNUMBER, T_DNUMBER, T_CONSTANT_ENCAPSED_STRING, T_START_HEREDOC, T_ENCAPSED_AND_WHITESPACE, T_END_HEREDOC,
        T_DIR, T_FILE, T_LINE, T_NS_C, T_ARRAY, T_DOUBLE_ARROW, T_ELLIPSIS,
        T_BOOLEAN_AND, T_BOOLEAN_OR, T_LOGICAL_AND, T_LOGICAL_OR, T_LOGICAL_XOR, T_COALESCE, T_POW, T_SL, T_SR,
        T_IS_EQUAL, T_IS_NOT_EQUAL, T_IS_IDENTICAL, T_IS_NOT_IDENTICAL, T_IS_SMALLER_OR_EQUAL, T_IS_GREATER_OR_EQUAL,
        T_SPACESHIP, T_BOOL_CAST, T_INT_CAST, T_DOUBLE_CAST, T_STRING_CAST, T_AMPERSAND_NOT_FOLLOWED_BY_VAR_OR_VARARG,
        '(', ')', '[', ']', ',', '!', '?', ':', '<', '>', '+', '-', '*', '/', '%', '.', '|', '^', '~',
    ];

    /** Records what it reads and asks about, or rejects the file. */
    public static function check(Tokens $expression, Source $source): void
    {
        for ($tokens = clone $expression; !$tokens->isEmpty();) {
            $token = $tokens->peek();
            $callee = $source->callee($tokens);
            if ($callee !== null && self::probe($tokens, $source) !== null) {
                continue;
            }
            $isCall = $tokens->is('(') && $tokens->is([')', ']', T_CONSTANT_ENCAPSED_STRING, T_END_HEREDOC], -1);
            if ($callee !== null && !in_array($callee, self::PURE_FUNCTIONS, true)) {
                $source->reject($token, "calls $token->text()", $expression);
            } elseif ($tokens->is(Tokens::NAMES) && $tokens->is(T_DOUBLE_COLON, 1) && !$tokens->is('(', 3)) {
                $tokens->next();
                $tokens->next();
                // The class would be loaded, and its file may do anything.
                if (strcasecmp($tokens->peek()->text, 'class') !== 0) {
                    $source->reject($token, "reads $token->text::{$tokens->peek()->text}");
                }
            } elseif ($tokens->is(Tokens::NAMES)) {
                if ($callee === null) {
                    $source->needConstant($token);
                }
            } elseif ($isCall || !$tokens->is(self::INERT)) {
                $source->reject($token, "computes a value with `$token->text`", $expression);
            }
            $tokens->next();
        }
    }

    /** Takes a call such as `function_exists('name')`, if one is next, and gives the symbol that it asks about. */
    public static function probe(Tokens &$tokens, Source $source): ?string
    {
        $kind = self::PROBES[(string) $source->callee($tokens)] ?? null;
        if ($kind === null) {
            return null;
        }
        $rest = clone $tokens;
        $token = $rest->next();
        $arguments = $rest->group()->split(',');
        $name = isset($arguments[0]) ? FixedString::of($arguments[0], $source) : null;
        if ($name === null || str_contains($name, '::') || count($arguments) > ($kind === Kind::ClassLike ? 2 : 1)) {
            return null;
        }
        if ($kind === Kind::ClassLike) {
            $source->reject($token, 'asks whether the class ' . ltrim($name, '\\') . ' exists');
        } else {
            $source->analysis->probes[$kind->symbol($name)] ??= $source->at($token);
        }
        $tokens = $rest;
        return $kind->symbol($name);
    }
}
