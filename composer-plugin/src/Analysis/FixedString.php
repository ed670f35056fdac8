<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Works out names and paths that are made of literals, `__DIR__` and the like. */
final class FixedString
{
    /** @param bool $isPath whether `__DIR__` counts as fixed */
    public static function of(Tokens $expression, Source $source, bool $isPath = false): ?string
    {
        $text = null;
        foreach ($expression->split('.') as $part) {
            $value = self::part($part, $source, $isPath);
            if ($value === null) {
                return null;
            }
            $text = ($text ?? '') . $value;
        }
        return $text;
    }

    private static function part(Tokens $part, Source $source, bool $isPath): ?string
    {
        $token = $part->peek();
        if ($part->count() === 1) {
            return match (true) {
                $token->id === T_CONSTANT_ENCAPSED_STRING => self::literal($token->text),
                $token->id === T_NS_C => $source->names->namespace,
                $isPath && $token->id === T_DIR => dirname($source->file),
                $isPath && $token->id === T_FILE => $source->file,
                $isPath && $source->constant($part) === 'DIRECTORY_SEPARATOR' => '/',
                default => null,
            };
        }
        if ($part->count() === 3 && $part->is(Tokens::NAMES) && strcasecmp($part->peek(2)->text, 'class') === 0) {
            return $source->names->resolve(Kind::ClassLike, $token)[0];
        }
        $isDirname = $source->callee($part) === 'dirname' && $part->accept(Tokens::NAMES);
        $arguments = $part->is('(') ? $part->group()->split(',') : [];
        $value = isset($arguments[0]) && $part->isEmpty() ? self::of($arguments[0], $source, $isPath) : null;
        $levels = isset($arguments[1]) && $arguments[1]->count() === 1 ? (int) $arguments[1]->peek()->text : 0;
        return match (true) {
            $value === null || !$isDirname => $value,
            count($arguments) === 1 => dirname($value),
            default => $levels > 0 ? dirname($value, $levels) : null,
        };
    }

    /** Null for the escapes that no name or path needs. */
    private static function literal(string $text): ?string
    {
        $text = ltrim($text, 'bB');
        [$quote, $body] = [$text[0], substr($text, 1, -1)];
        $escape = '/\\\\([nrtvef0-7$]|x[[:xdigit:]]|u\{)/';
        if ($quote === '"' && preg_match($escape, strtr($body, ['\\\\' => '-'])) === 1) {
            return null;
        }
        return strtr($body, ['\\\\' => '\\', "\\$quote" => $quote]);
    }
}
