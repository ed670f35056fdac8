<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** A cursor over the tokens that mean something. */
final class Tokens
{
    /** @var list<int|string> */
    public const NAMES = [T_STRING, T_NAME_QUALIFIED, T_NAME_FULLY_QUALIFIED, T_NAME_RELATIVE];

    /** Tokens are told by their ids, since a string's content can look like any of them. */
    private const DEPTH = [
        40 => 1, 91 => 1, 123 => 1, T_CURLY_OPEN => 1, T_DOLLAR_OPEN_CURLY_BRACES => 1, T_ATTRIBUTE => 1,
        41 => -1, 93 => -1, 125 => -1,
    ];

    private int $position = 0;

    /** @param list<PhpToken> $tokens */
    public function __construct(private readonly array $tokens)
    {
    }

    /** @throws \CompileError if $flags has TOKEN_PARSE and the code does not parse */
    public static function of(string $code, int $flags = 0): self
    {
        $tokens = [];
        // The scanner warns of odd escapes, which Composer would turn into an exception.
        foreach (@PhpToken::tokenize($code, $flags) as $token) {
            if ($token->id === T_CLOSE_TAG) {
                $token->id = ord(';');
            }
            // Whether `<?` opens code depends on php.ini, so it is kept and not understood.
            if (!$token->isIgnorable() || $token->text === '<?') {
                $tokens[] = $token;
            }
        }
        return new self($tokens);
    }

    public function isEmpty(): bool
    {
        return $this->position >= count($this->tokens);
    }

    /** Beyond either end lies a token with the id 0. */
    public function peek(int $offset = 0): PhpToken
    {
        return $this->tokens[$this->position + $offset] ?? new PhpToken(0, '');
    }

    public function next(): PhpToken
    {
        $this->position++;
        return $this->peek(-1);
    }

    /** @param int|string|list<int|string> $kinds ids and characters */
    public function is(int|string|array $kinds, int $offset = 0): bool
    {
        $id = $this->tokens[$this->position + $offset]->id ?? 0;
        return is_array($kinds)
            ? in_array($id < 256 ? chr($id) : $id, $kinds, true)
            : $id === (is_int($kinds) ? $kinds : ord($kinds));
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
        for ($depth = 0; !$this->isEmpty() && ($depth > 0 || !$this->is($ends)); $this->position++) {
            $depth += self::DEPTH[$this->tokens[$this->position]->id] ?? 0;
        }
        return new self(array_slice($this->tokens, $start, $this->position - $start));
    }

    /** Takes the brackets that open here, and gives what is between them. */
    public function group(): self
    {
        $this->next();
        $inside = $this->until([')', ']', '}']);
        $this->next();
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
        return max(0, count($this->tokens) - $this->position);
    }
}
