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
     * @param ?bool $valueHere what it is on the PHP that is running, if its version shows that
     */
    private function __construct(
        public readonly ?bool $value,
        public readonly ?string $absent = null,
        public readonly ?bool $valueHere = null,
    ) {
    }

    public static function of(Tokens $tokens, Source $source): self
    {
        $rest = clone $tokens;
        $isNegated = $rest->accept('!');
        $probed = clone $rest;
        $symbol = Expression::probe($probed, $source);
        if ($symbol !== null && $probed->isEmpty()) {
            return new self(null, $isNegated ? $symbol : null);
        }
        foreach ([T_LOGICAL_OR, self::LOOSE, T_LOGICAL_AND, T_BOOLEAN_OR, T_BOOLEAN_AND] as $operator) {
            $operands = $tokens->split($operator);
            if (count($operands) > 1) {
                return is_array($operator)
                    ? self::unknown($tokens, $source)
                    : self::chain($operands, in_array($operator, [T_LOGICAL_OR, T_BOOLEAN_OR], true), $source);
            }
        }
        $inner = $rest->is('(') ? $rest->group() : null;
        if ($inner !== null && $rest->isEmpty()) {
            $condition = self::of($inner, $source);
            return $isNegated ? $condition->negated() : $condition;
        }
        return self::version($tokens, $source)
            ?? self::removedSetting($tokens, $source)
            ?? self::unknown($tokens, $source);
    }

    private function negated(): self
    {
        $not = fn (?bool $value): ?bool => $value === null ? null : !$value;
        return new self($not($this->value), null, $not($this->valueHere));
    }

    /**
     * @param list<Tokens> $operands
     * @param bool $decisive the value of an operand after which the others are not evaluated
     */
    private static function chain(array $operands, bool $decisive, Source $source): self
    {
        [$value, $valueHere] = [!$decisive, !$decisive];
        foreach ($operands as $operand) {
            $condition = self::of($operand, $source);
            if ($condition->value === $decisive) {
                return new self($decisive, null, $decisive);
            }
            $value = $condition->value === null ? null : $value;
            if ($valueHere !== $decisive && $condition->valueHere !== !$decisive) {
                $valueHere = $condition->valueHere;
            }
        }
        return new self($value, null, $valueHere);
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
        $wantsNewer = $operator[0] === '>';
        $isNewerHere = PHP_VERSION_ID >= $firstNewer;
        return new self($firstNewer <= self::OLDEST_PHP ? $wantsNewer : null, null, $isNewerHere === $wantsNewer);
    }

    /** `ini_get()` of a setting that no supported PHP has, alone or masked with a number. */
    private static function removedSetting(Tokens $tokens, Source $source): ?self
    {
        $rest = clone $tokens;
        if ($source->callee($rest) !== 'ini_get' || !$rest->accept(Tokens::NAMES)) {
            return null;
        }
        $isRemoved = FixedString::of($rest->group(), $source) === 'mbstring.func_overload';
        $isMasked = $rest->count() === 2 && $rest->peek()->text === '&' && $rest->is(T_LNUMBER, 1);
        return $isRemoved && ($rest->isEmpty() || $isMasked) ? new self(false, null, false) : null;
    }

    private static function unknown(Tokens $tokens, Source $source): self
    {
        Expression::check($tokens, $source);
        return new self(null);
    }
}
