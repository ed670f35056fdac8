<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** The kinds of symbol. A symbol is a string: its kind's letter, then its key in PHP's own table. */
enum Kind: string
{
    case Function = 'f';
    case Constant = 'c';
    case ClassLike = 'k';

    public function symbol(string $name): string
    {
        $name = ltrim($name, '\\');
        // Only a constant's namespace ignores case.
        $folded = $this === self::Constant ? (int) strrpos($name, '\\') : strlen($name);
        return $this->value . strtolower(substr($name, 0, $folded)) . substr($name, $folded);
    }

    public static function of(string $symbol): self
    {
        return self::from($symbol[0]);
    }

    public static function key(string $symbol): string
    {
        return substr($symbol, 1);
    }

    public static function describe(string $symbol): string
    {
        return self::key($symbol) . (self::of($symbol) === self::Function ? '()' : '');
    }
}
