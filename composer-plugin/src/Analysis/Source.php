<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** The file that is being read, and the analysis that its findings go to. */
final class Source
{
    public readonly Names $names;

    public function __construct(public readonly string $file, public readonly Analysis $analysis)
    {
        $this->names = new Names();
    }

    public function at(PhpToken $token, string $text = ''): Reason
    {
        return new Reason($text, $this->file, max(1, $token->line));
    }

    /** @param ?Tokens $code what is rejected, if it may be part of loading other files */
    public function reject(PhpToken $token, string $text, ?Tokens $code = null): void
    {
        $this->analysis->reason ??= $this->at($token, $text);
        if ($code === null) {
            $this->analysis->doesMoreThanLoad = true;
        } elseif (!$this->analysis->doesMoreThanLoad) {
            Loading::note($code, $this->analysis);
        }
    }

    public function needConstant(PhpToken $token): void
    {
        if (!in_array(strtolower(ltrim($token->text, '\\')), ['true', 'false', 'null'], true)) {
            foreach ($this->names->resolve(Kind::Constant, $token) as $name) {
                $this->analysis->needs[Kind::Constant->symbol($name)] = true;
            }
        }
    }

    /** The lower-case name of the function called here, if that is a global one. */
    public function callee(Tokens $tokens): ?string
    {
        if (!$tokens->is(Tokens::NAMES) || !$tokens->is('(', 1)) {
            return null;
        }
        $names = $this->names->resolve(Kind::Function, $tokens->peek());
        if (isset($names[1])) {
            $this->analysis->assumesAbsent[Kind::Function->symbol($names[0])] ??= $this->at($tokens->peek());
        }
        return strtolower($names[1] ?? $names[0]);
    }

    /** The name of the constant that is these tokens, as it would be found among the built-in ones. */
    public function constant(Tokens $tokens): ?string
    {
        if ($tokens->count() !== 1 || !$tokens->is(Tokens::NAMES)) {
            return null;
        }
        $names = $this->names->resolve(Kind::Constant, $tokens->peek());
        return $names[1] ?? $names[0];
    }
}
