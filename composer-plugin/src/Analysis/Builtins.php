<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Tells PHP's own functions and constants from those that an application might define at any time. */
final class Builtins
{
    /** Every PHP has these. Asking about others would make the result depend on the machine. */
    private const CORE = ['Core', 'date', 'hash', 'json', 'pcre', 'random', 'Reflection', 'SPL', 'standard'];

    private const EXTENSIONS = '/^.(apcu?_|bc(add|sub|mul|div|mod|pow|comp|scale)|curl(_|opt|e_)'
        . '|(ctype|filter|gmp|grapheme|hhvm|iconv|idn|intl|ldap|libxml|mb|mysqli|normalizer|odbc|opcache|openssl'
        . '|pcntl|pg|php|posix|sapi|sodium|uuid|xdebug|xml|zend)_|iconv$)/i';

    public static function has(string $symbol): bool
    {
        if (preg_match(self::EXTENSIONS, $symbol) === 1) {
            return true;
        }
        foreach (self::CORE as $extension) {
            $core = new \ReflectionExtension($extension);
            $names = Kind::of($symbol) === Kind::Function ? $core->getFunctions() : $core->getConstants();
            if (array_key_exists(Kind::key($symbol), $names)) {
                return true;
            }
        }
        return false;
    }
}
