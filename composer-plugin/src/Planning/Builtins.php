<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Planning;

use FunctionAutoload\Composer\Analysis\Kind;

/** Tells PHP's own names from those that an application might define at any time. */
final class Builtins
{
    /** Every PHP has these. Asking about others would make the result depend on the machine. */
    private const CORE = ['Core', 'date', 'hash', 'json', 'pcre', 'random', 'Reflection', 'SPL', 'standard'];

    private const EXTENSIONS = '/^.(apcu?(_|iterator$)|bc(add|sub|mul|div|mod|pow|comp|scale)|curl(_|opt|e_|file)'
        . '|(ctype|filter|gmp|grapheme|hhvm|iconv|idn|intl|ldap|libxml|mb|mysqli|normalizer|odbc|opcache|openssl'
        . '|pcntl|pg|php|posix|sapi|sodium|uuid|xdebug|xml|zend)_|iconv$|normalizer$)/i';

    public static function has(string $symbol): bool
    {
        $name = Kind::key($symbol);
        return preg_match(self::EXTENSIONS, $symbol) === 1 || match (Kind::of($symbol)) {
            Kind::Function => self::inCore(fn (\ReflectionExtension $core): array => $core->getFunctions(), $name),
            Kind::Constant => self::inCore(fn (\ReflectionExtension $core): array => $core->getConstants(), $name),
            Kind::ClassLike => self::inCore(
                fn (\ReflectionExtension $core): array => array_change_key_case($core->getClasses()),
                $name,
            ),
        };
    }

    /** @param \Closure(\ReflectionExtension): array<array-key, mixed> $symbols */
    private static function inCore(\Closure $symbols, string $name): bool
    {
        $has = fn (string $extension): bool => array_key_exists($name, $symbols(new \ReflectionExtension($extension)));
        return array_filter(self::CORE, $has) !== [];
    }
}
