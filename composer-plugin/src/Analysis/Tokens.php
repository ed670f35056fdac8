<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** A cursor over the tokens that mean something. */
final class Tokens
{
    /** @var list<int|string> */
    public const NAMES = [T_STRING, T_NAME_QUALIFIED, T_NAME_FULLY_QUALIFIED, T_NAME_RELATIVE];

    private const IGNORED = 0;
    private const OPENS = 1;
    private const CLOSES = 2;
    private const ENDS_CODE = 3;

    /** Tokens are told by their ids, since a string's content can look like any of them. */
    private const ROLES = [
        T_WHITESPACE => self::IGNORED, T_COMMENT => self::IGNORED, T_DOC_COMMENT => self::IGNORED,
        T_OPEN_TAG => self::IGNORED, T_CLOSE_TAG => self::ENDS_CODE,
        40 => self::OPENS, 91 => self::OPENS, 123 => self::OPENS,
        T_CURLY_OPEN => self::OPENS, T_DOLLAR_OPEN_CURLY_BRACES => self::OPENS, T_ATTRIBUTE => self::OPENS,
        41 => self::CLOSES, 93 => self::CLOSES, 125 => self::CLOSES,
    ];

    private int $position;

    /**
     * @param list<PhpToken> $tokens the whole file's, of which this has those from $start and before $end
     * @param array<int, int> $closers where each bracket closes, so that a function's body is passed in one step
     */
    private function __construct(
        private readonly array $tokens,
        private readonly array $closers,
        private readonly int $start,
        private readonly int $end,
    ) {
        $this->position = $start;
    }

    /** @throws \CompileError if $flags has TOKEN_PARSE and the code does not parse */
    public static function of(string $code, int $flags = 0): self
    {
        [$tokens, $closers, $open, $count, $roles] = [[], [], [], 0, self::ROLES];
        // The scanner warns of odd escapes, which Composer would turn into an exception.
        foreach (@PhpToken::tokenize($code, $flags) as $token) {
            if (isset($roles[$token->id])) {
                $role = $roles[$token->id];
                // Whether `<?` opens code depends on php.ini, so it is kept and not understood.
                if ($role === self::IGNORED && $token->text !== '<?') {
                    continue;
                } elseif ($role === self::OPENS) {
                    $open[] = $count;
                } elseif ($role === self::CLOSES) {
                    $closers[(int) (array_pop($open) ?? $count)] = $count;
                } elseif ($role === self::ENDS_CODE) {
                    $token->id = ord(';');
                }
            }
            $tokens[] = $token;
            $count++;
        }
        return new self($tokens, $closers, 0, $count);
    }

    public function isEmpty(): bool
    {
        return $this->position >= $this->end;
    }

    /** Beyond either end lies a token with the id 0. */
    public function peek(int $offset = 0): PhpToken
    {
        $at = $this->position + $offset;
        return $at >= $this->start && $at < $this->end ? $this->tokens[$at] : new PhpToken(0, '');
    }

    public function next(): PhpToken
    {
        $this->position++;
        return $this->peek(-1);
    }

    /** @param int|string|list<int|string> $kinds ids and characters */
    public function is(int|string|array $kinds, int $offset = 0): bool
    {
        $at = $this->position + $offset;
        $id = $at >= $this->start && $at < $this->end ? $this->tokens[$at]->id : 0;
        $kind = $id < 256 ? \chr($id) : $id;
        return $kind === $kinds || (\is_array($kinds) && \in_array($kind, $kinds, true));
    }

    /** @param int|string|list<int|string> $kinds */
    public function accept(int|string|array $kinds): bool
    {
        return $this->is($kinds) && $this->next()->id !== 0;
    }

    /**
     * Takes the tokens before the first of these that is outside any brackets.
     *
     * @param int|string|list<int|string> $ends
     */
    public function until(int|string|array $ends): self
    {
        $start = $this->position;
        while ($this->position < $this->end && !$this->is($ends)) {
            $this->position = ($this->closers[$this->position] ?? $this->position) + 1;
        }
        return new self($this->tokens, $this->closers, $start, min($this->position, $this->end));
    }

    /** Takes the brackets that open here, and gives what is between them. */
    public function group(): self
    {
        $closer = min($this->closers[$this->position] ?? $this->end, $this->end);
        $inside = new self($this->tokens, $this->closers, $this->position + 1, $closer);
        $this->position = $closer + 1;
        return $inside;
    }

    /**
     * @param int|string|list<int|string> $separators
     * @return list<self> the parts between separators outside brackets; an empty last one is left out
     */
    public function split(int|string|array $separators): array
    {
        [$rest, $parts] = [clone $this, []];
        for (; !$rest->isEmpty(); $rest->next()) {
            $parts[] = $rest->until($separators);
        }
        return $parts;
    }

    public function count(): int
    {
        return max(0, $this->end - $this->position);
    }
}
