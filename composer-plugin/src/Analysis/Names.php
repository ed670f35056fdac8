<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/** Resolves names as the compiler does at one point of a file. */
final class Names
{
    public string $namespace = '';

    /** Where an unqualified function or constant is looked for. The two `declare` directives change it. */
    private bool $looksInNamespace = true;
    private bool $looksGlobally = true;

    /** @var array<string, string> the symbol of an alias => the full name */
    private array $imports = [];

    /** Reads what follows `namespace`, up to the semicolon or brace. */
    public function enterNamespace(Tokens $tokens): void
    {
        $this->namespace = $tokens->is('{') ? '' : $tokens->next()->text;
        $this->imports = [];
    }

    /** Reads what is between the parentheses of `declare`. */
    public function declare(Tokens $directives): void
    {
        foreach ($directives->split(',') as $directive) {
            $setting = strtolower($directive->peek()->text) . '=' . trim($directive->peek(2)->text, '\'"');
            $this->looksInNamespace = $this->looksInNamespace && $setting !== 'function_and_const_lookup=global';
            $this->looksGlobally = $this->looksGlobally && $setting !== 'strict_namespace=1';
        }
    }

    /** Reads what is between `use` and the semicolon. */
    public function import(Tokens $clauses, Kind $kind = Kind::ClassLike, string $prefix = ''): void
    {
        $kind = self::readKind($clauses) ?? $kind;
        foreach ($clauses->split(',') as $clause) {
            $ownKind = self::readKind($clause) ?? $kind;
            $name = ltrim($prefix . $clause->next()->text, '\\');
            if ($clause->accept(T_NS_SEPARATOR)) {
                // In a group, `function` and `const` hold for one name.
                foreach ($clause->group()->split(',') as $member) {
                    $this->import($member, $ownKind, "$name\\");
                }
            } else {
                $alias = $clause->accept(T_AS) ? $clause->next()->text : substr((string) strrchr("\\$name", '\\'), 1);
                $this->imports[$ownKind->symbol($alias)] = $name;
            }
        }
    }

    public function qualify(string $name): string
    {
        return ltrim("$this->namespace\\$name", '\\');
    }

    /** @return non-empty-list<string> the full names that PHP tries, in order */
    public function resolve(Kind $kind, PhpToken $token): array
    {
        $name = $token->text;
        if ($token->id === T_NAME_FULLY_QUALIFIED) {
            return [substr($name, 1)];
        }
        $first = (string) strstr("$name\\", '\\', true);
        $rest = substr($name, strlen($first));
        if ($token->id === T_NAME_RELATIVE) {
            return [$this->qualify(substr($rest, 1))];
        }
        $import = $this->imports[($rest === '' ? $kind : Kind::ClassLike)->symbol($first)] ?? null;
        return match (true) {
            $import !== null => [$import . $rest],
            $rest !== '' || $kind === Kind::ClassLike || !$this->looksGlobally => [$this->qualify($name)],
            $this->namespace === '' || !$this->looksInNamespace => [$name],
            default => [$this->qualify($name), $name],
        };
    }

    private static function readKind(Tokens $tokens): ?Kind
    {
        return $tokens->accept(T_FUNCTION) ? Kind::Function : ($tokens->accept(T_CONST) ? Kind::Constant : null);
    }
}
