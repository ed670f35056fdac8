<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** The condition of an `if`. */
final class Condition
{
    /** The extension needs this PHP, so code for older ones never runs lazily. */
    private const OLDEST_PHP = 80200;

    /**
     * The operators that bind less tightly than `||` and `&&`, other than `or` and `and`.
     *
     * @var list<int|string>
     */
    private const LOOSE = [T_LOGICAL_XOR, '?', T_COALESCE, '='];

    /**
     * @param ?bool $value what it is on every supported PHP, if that is known
     * @param ?string $absent the symbol, if it says no more than that this does not exist
     */
    private function __construct(public readonly ?bool $value, public readonly ?string $absent = null)
    {
    }

    public static function of(Tokens $tokens, Source $source): self
    {
        foreach ([T_LOGICAL_OR, self::LOOSE, T_LOGICAL_AND, T_BOOLEAN_OR, T_BOOLEAN_AND] as $operator) {
            $operands = $tokens->split($operator);
            if (count($operands) > 1) {
                return is_array($operator)
                    ? self::unknown($tokens, $source)
                    : self::chain($operands, in_array($operator, [T_LOGICAL_OR, T_BOOLEAN_OR], true), $source);
            }
        }
        $rest = clone $tokens;
        $isNegated = $rest->accept('!');
        $probed = clone $rest;
        $symbol = Expression::probe($probed, $source);
        if ($symbol !== null && $probed->isEmpty()) {
            return new self(null, $isNegated ? $symbol : null);
        }
        $inner = $rest->is('(') ? $rest->group() : null;
        if ($inner !== null && $rest->isEmpty()) {
            $condition = self::of($inner, $source);
            return $isNegated ? new self($condition->value === null ? null : !$condition->value) : $condition;
        }
        return self::version($tokens, $source) ?? self::unknown($tokens, $source);
    }

    /**
     * @param list<Tokens> $operands
     * @param bool $decisive the value of an operand after which the others are not evaluated
     */
    private static function chain(array $operands, bool $decisive, Source $source): self
    {
        $isKnown = true;
        foreach ($operands as $operand) {
            $value = self::of($operand, $source)->value;
            if ($value === $decisive) {
                return new self($decisive);
            }
            $isKnown = $isKnown && $value !== null;
        }
        return new self($isKnown ? !$decisive : null);
    }

    private static function version(Tokens $tokens, Source $source): ?self
    {
        $operands = $tokens->split(['<', '>', T_IS_SMALLER_OR_EQUAL, T_IS_GREATER_OR_EQUAL]);
        if ($tokens->count() !== 3 || count($operands) !== 2) {
            return null;
        }
        $isReversed = $tokens->is(T_LNUMBER);
        [$version, $number] = $isReversed ? array_reverse($operands) : $operands;
        $digits = str_replace('_', '', $number->peek()->text);
        if ($source->constant($version) !== 'PHP_VERSION_ID' || preg_match('/^[1-9]\d*$/', $digits) !== 1) {
            return null;
        }
        $operator = $isReversed ? strtr($tokens->peek(1)->text, '<>', '><') : $tokens->peek(1)->text;
        $firstNewer = (int) $digits + (in_array($operator, ['>', '<='], true) ? 1 : 0);
        return new self($firstNewer <= self::OLDEST_PHP ? $operator[0] === '>' : null);
    }

    private static function unknown(Tokens $tokens, Source $source): self
    {
        Expression::check($tokens, $source);
        return new self(null);
    }
}
