<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

/** Finds the functions and constants that a file may declare in a namespace, at any depth. It need not parse. */
final class NamespacedSymbols
{
    /** The tokens of a larger file could exhaust Composer's memory. */
    private const SIZE_LIMIT = 8 * 1024 * 1024;

    /** Spares most files the tokenizer: their methods and class constants have modifiers. */
    private const DECLARATION = '~(?:public|protected|private|static)[ ]+(?:function|const)(*SKIP)(*FAIL)
        | \bfunction[\s&]*+(?:[\w\x80-\xff]++\s*+\( | [\w\x80-\xff]*+\s*+[/\#])
        | \bconst\s*+[\w\x80-\xff]*+\s*+[=/\#]~ix';
    private const DEFINITION = '~\bdefine\s*+[(/#]~i';

    /** @var list<int|string> after these, a keyword or `define` is the name of something else */
    private const BEFORE_OTHER_NAMES = [T_DOUBLE_COLON, T_OBJECT_OPERATOR, T_NULLSAFE_OBJECT_OPERATOR];

    /** @var list<string> */
    private array $symbols = [];

    private function __construct(private readonly Source $source)
    {
    }

    /** @return list<string> symbols as in {@see Kind}; none for a file that cannot be read */
    public static function in(string $file): array
    {
        $code = (string) @file_get_contents($file, length: self::SIZE_LIMIT);
        $mayDeclare = stripos($code, 'namespace') !== false && preg_match(self::DECLARATION, $code) !== 0;
        if (!$mayDeclare && preg_match(self::DEFINITION, $code) === 0) {
            return [];
        }
        $finder = new self(new Source($file, new Analysis()));
        $finder->readCode(Tokens::of($code));
        return array_values(array_filter($finder->symbols, fn (string $symbol): bool => str_contains($symbol, '\\')));
    }

    private function readCode(Tokens $tokens): void
    {
        while (!$tokens->isEmpty()) {
            $token = $tokens->next();
            // A named argument can be spelt like a keyword too.
            if ($tokens->is(self::BEFORE_OTHER_NAMES, -2) || $tokens->is(':')) {
                continue;
            }
            match ($token->id) {
                T_NAMESPACE => $this->source->names->enterNamespace($tokens),
                T_CLASS, T_INTERFACE, T_TRAIT, T_ENUM => $this->readClass($tokens),
                T_FUNCTION => $this->readFunction($tokens),
                T_CONST => $this->readConstants(clone $tokens),
                T_STRING, T_NAME_FULLY_QUALIFIED => $this->readCall($token->text, $tokens),
                default => null,
            };
        }
    }

    /** Its members are not the namespace's, but the code in them may declare some that are. */
    private function readClass(Tokens $tokens): void
    {
        $this->readCode($tokens->until('{'));
        $members = $tokens->group();
        while (!$members->isEmpty()) {
            $members->until('{');
            $this->readCode($members->group());
        }
    }

    private function readFunction(Tokens $tokens): void
    {
        $tokens->accept(T_AMPERSAND_NOT_FOLLOWED_BY_VAR_OR_VARARG);
        if ($tokens->is([T_STRING, T_READONLY]) && $tokens->is('(', 1)) {
            $this->symbols[] = Kind::Function->symbol($this->source->names->qualify($tokens->next()->text));
        }
    }

    private function readConstants(Tokens $tokens): void
    {
        foreach ($tokens->until(';')->split(',') as $constant) {
            if ($constant->is(T_STRING) && $constant->is('=', 1)) {
                $this->symbols[] = Kind::Constant->symbol($this->source->names->qualify($constant->peek()->text));
            }
        }
    }

    private function readCall(string $callee, Tokens $tokens): void
    {
        if (strcasecmp(ltrim($callee, '\\'), 'define') === 0 && $tokens->is('(')) {
            $name = FixedString::of((clone $tokens)->group()->until(','), $this->source);
            if ($name !== null && !str_contains($name, "\0")) {
                $this->symbols[] = Kind::Constant->symbol($name);
            }
        }
    }
}
