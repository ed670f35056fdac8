<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/**
 * Reads the top-level statements of a file that is taken to parse.
 *
 * A statement's guards are the conditions around it: for each, the symbol whose absence it tests, or null
 * for any other condition. Reading goes on after a rejection, since an eager file's names matter too.
 */
final class Statements
{
    /** @var list<int|string> */
    private const CLASSES = [T_CLASS, T_INTERFACE, T_TRAIT, T_ENUM];

    /** Whether the statements at this point never run on a supported PHP. */
    private bool $isDead = false;
    private bool $hasReturned = false;
    private bool $mayHaveReturned = false;
    private int $nesting = 0;

    /** Whether the running PHP gets to this point, if it includes the file and its version shows that. */
    private ?bool $isReachedHere = true;

    /** @var array<string, true> the constants that may have been declared at a `return` */
    private array $returnedWith = [];

    /**
     * @param int $outerGuards how many guards stand around the file itself
     * @param bool $hasEndedHere whether the running PHP's version keeps it from the rest of the file
     */
    public function __construct(
        private readonly Source $source,
        private readonly Analyser $analyser,
        private readonly int $outerGuards,
        private bool $hasEndedHere,
    ) {
    }

    /** @param list<?string> $guards */
    public function readFile(Tokens $tokens, array $guards): void
    {
        $this->readAll($tokens, $guards);
        $this->analyser->constants->join($this->returnedWith);
    }

    /** @param list<?string> $guards */
    private function readAll(Tokens $tokens, array $guards): void
    {
        while (!$tokens->isEmpty()) {
            $this->read($tokens, $guards);
        }
    }

    /** @param list<?string> $guards */
    private function read(Tokens $tokens, array $guards): void
    {
        while ($tokens->is([T_ATTRIBUTE, T_ABSTRACT, T_FINAL, T_READONLY])) {
            $tokens->is(T_ATTRIBUTE) ? $tokens->group() : $tokens->next();
        }
        $first = $tokens->peek();
        // What code that never runs does is of no concern.
        $source = $this->isDead || $this->hasReturned ? $this->discarding() : $this->source;
        if ($tokens->accept(T_NAMESPACE)) {
            $this->source->names->enterNamespace($tokens);
        } elseif ($tokens->accept(T_USE)) {
            $this->source->names->import($tokens->until(';'));
        } elseif ($tokens->accept(T_DECLARE)) {
            $this->readDeclare($tokens->group(), $first);
        } elseif ($tokens->is('{')) {
            $this->readAll($tokens->group(), $guards);
        } elseif ($tokens->accept(T_IF)) {
            $this->readIf($tokens, $guards, $source);
        } elseif ($tokens->is(T_FUNCTION) && !$tokens->is('(', $tokens->peek(1)->text === '&' ? 2 : 1)) {
            $this->readDeclaration(Kind::Function, $tokens, $guards);
        } elseif ($tokens->is(self::CLASSES)) {
            $this->readDeclaration(Kind::ClassLike, $tokens, $guards);
        } elseif ($tokens->accept(T_INLINE_HTML)) {
            $isMark = str_starts_with($first->text, "\u{FEFF}");
            $source->reject($first, $isMark ? 'prints a byte-order mark' : 'prints text outside <?php');
        } elseif (!$tokens->accept(';')) {
            $this->readSimple($tokens, $guards, $source);
        }
    }

    private function readDeclare(Tokens $directives, PhpToken $first): void
    {
        $this->source->names->declare($directives);
        foreach ($directives->split(',') as $directive) {
            // A tick function that is registered later would run for the file's own statements.
            if (strcasecmp($directive->peek()->text, 'ticks') === 0) {
                $this->source->reject($first, 'declares ticks');
            }
        }
    }

    private function discarding(): Source
    {
        return new Source($this->source->file, new Analysis());
    }

    /**
     * Reads one branch of an `if`, and then the others.
     *
     * @param list<?string> $guards
     * @param bool $isTaken whether an earlier branch always runs
     */
    private function readIf(Tokens $tokens, array $guards, Source $source, bool $isTaken = false): void
    {
        [$wasDead, $isElse] = [$this->isDead, $tokens->is(T_ELSE, -1)];
        $condition = $isElse ? null : Condition::of($tokens->group(), $isTaken ? $this->discarding() : $source);
        $isSure = $condition === null || $condition->value === true;
        $this->isDead = $wasDead || $isTaken || $condition?->value === false;
        $inner = $isSure ? $guards : [...$guards, $condition?->absent];
        [$wasReached, $holdsHere] = [$this->isReachedHere, $condition === null ? true : $condition->valueHere];
        $this->isReachedHere = self::both($wasReached, $holdsHere);
        $constants = $this->analyser->constants;
        $before = $constants->branch($condition?->absent);
        $this->nesting++;
        $hasEnded = $this->readBranch($tokens, $inner) || $isElse;
        $this->nesting--;
        $after = $constants->switchTo($isElse ? [] : $before);
        $this->isDead = $wasDead;
        if (!$hasEnded && $tokens->accept([T_ELSEIF, T_ELSE])) {
            $guards = $condition?->value === null ? [...$guards, null] : $guards;
            $this->isReachedHere = self::both($wasReached, $holdsHere === null ? null : !$holdsHere);
            $this->readIf($tokens, $guards, $source, $isTaken || $isSure);
        }
        $constants->join($after);
        $this->isReachedHere = $wasReached;
    }

    private static function both(?bool $one, ?bool $other): ?bool
    {
        return $one === false || $other === true ? $one : $other;
    }

    /**
     * @param list<?string> $guards
     * @return bool whether `endif` came next
     */
    private function readBranch(Tokens $tokens, array $guards): bool
    {
        if (!$tokens->accept(':')) {
            $this->read($tokens, $guards);
            return false;
        }
        while (!$tokens->isEmpty() && !$tokens->is([T_ELSEIF, T_ELSE, T_ENDIF])) {
            $this->read($tokens, $guards);
        }
        return $tokens->accept(T_ENDIF);
    }

    /** @param list<?string> $guards */
    private function readDeclaration(Kind $kind, Tokens $tokens, array $guards): void
    {
        $tokens->next();
        $name = $tokens->next();
        $name = $name->text === '&' ? $tokens->next() : $name;
        [$header, $body] = [$tokens->until('{'), $tokens->group()];
        // The compiler declares these, whatever has returned before them.
        $isHoisted = $this->nesting === 0;
        if ($this->isDead || ($this->hasReturned && !$isHoisted)) {
            return;
        }
        $this->declare($kind->symbol($this->source->names->qualify($name->text)), $guards);
        if ($kind === Kind::Function) {
            return;
        }
        // Linking a class loads others, and whether a conditional one exists shows in every class loader.
        $header->until([T_EXTENDS, T_IMPLEMENTS]);
        $body->until(T_USE);
        if (!$header->isEmpty() || !$body->isEmpty()) {
            $this->source->reject($name, "declares $name->text with a parent, an interface or a trait");
        } elseif (!$isHoisted || $guards !== [] || $this->mayHaveReturned) {
            $this->source->reject($name, "declares $name->text under a condition");
        }
    }

    /** @param list<?string> $guards */
    private function declare(string $symbol, array $guards): void
    {
        $analysis = $this->source->analysis;
        $analysis->declares[$symbol] = in_array($symbol, $guards, true) && ($analysis->declares[$symbol] ?? true);
        $analysis->declaringFiles[$this->source->file] = true;
    }

    /** @param list<?string> $guards */
    private function declareConstant(string $name, array $guards, PhpToken $token): void
    {
        $symbol = Kind::Constant->symbol($name);
        $this->declare($symbol, $guards);
        $this->analyser->constants->declare($symbol, $guards, $this->source, $token);
    }

    /** @param list<?string> $guards */
    private function readSimple(Tokens $tokens, array $guards, Source $source): void
    {
        $first = $tokens->peek();
        $statement = $tokens->until([';', '{']);
        if ($tokens->is('{')) {
            // A loop, a `try` or a closure. Whatever follows the braces is read as statements of its own.
            $source->reject($first, "runs `$first->text`", $statement);
            $this->nesting++;
            $this->readAll($tokens->group(), [...$guards, null]);
            $this->nesting--;
            return;
        }
        $tokens->next();
        $returns = $statement->accept(T_RETURN);
        if ($source === $this->source) {
            $this->readEffect($statement, $first, $returns, $guards);
            if ($returns) {
                $this->returnedWith += $this->analyser->constants->switchTo([]);
            }
            $this->hasReturned = $returns && count($guards) === $this->outerGuards;
            $this->mayHaveReturned = $this->mayHaveReturned || $returns;
            $this->hasEndedHere = $this->hasEndedHere || ($returns && $this->isReachedHere === true);
        }
    }

    /** @param list<?string> $guards */
    private function readEffect(Tokens $statement, PhpToken $first, bool $returns, array $guards): void
    {
        $source = $this->source;
        // `defined('X') || define('X', 1)` is a guard too.
        $alternatives = $statement->split([T_BOOLEAN_OR, T_LOGICAL_OR]);
        if (count($alternatives) === 2) {
            $symbol = Expression::probe($alternatives[0], $source);
            if ($symbol !== null && $alternatives[0]->isEmpty()) {
                $before = $this->analyser->constants->branch($symbol);
                $this->readEffect($alternatives[1], $first, $returns, [...$guards, $symbol]);
                $this->analyser->constants->join($before);
                return;
            }
        }

        if ($statement->accept(T_CONST)) {
            foreach ($statement->split(',') as $constant) {
                $name = $constant->next();
                $this->declareConstant($source->names->qualify($name->text), $guards, $name);
                $constant->next();
                Expression::check($constant, $source);
            }
        } elseif ($statement->is(Loading::INCLUDES)) {
            $this->readInclude($statement, $first, $guards);
        } elseif ($source->callee($statement) === 'define') {
            $this->readDefine($statement, $guards);
        } elseif ($returns) {
            Expression::check($statement, $source);
        } else {
            $isCall = $statement->is(Tokens::NAMES) && $statement->is('(', 1);
            $source->reject($first, $isCall ? "calls $first->text()" : "runs `$first->text`", $statement);
        }
    }

    /** @param list<?string> $guards */
    private function readInclude(Tokens $expression, PhpToken $first, array $guards): void
    {
        $keyword = $expression->next();
        $path = FixedString::of($expression, $this->source, isPath: true);
        // A relative path depends on the include path and the working directory of the moment.
        if ($path === null || !Path::isAbsolute($path)) {
            $this->source->analysis->hasComputedIncludes = true;
            $this->source->reject($first, 'includes a file whose path is not fixed', $expression);
        } elseif (str_contains($path, "\0") || !is_file($path)) {
            $this->source->reject($first, 'includes a file that does not exist');
        } else {
            $isForeign = $this->hasEndedHere || $this->isReachedHere === false;
            [$file, $guards] = [Path::real($path), $this->mayHaveReturned ? [...$guards, null] : $guards];
            $this->analyser->constants->includeAgain($file, $guards, $this->source, $keyword);
            $this->analyser->read($file, $guards, $isForeign);
        }
    }

    /** @param list<?string> $guards */
    private function readDefine(Tokens $call, array $guards): void
    {
        $first = $call->next();
        $arguments = $call->group()->split(',');
        $name = count($arguments) === 2 && $call->isEmpty() ? FixedString::of($arguments[0], $this->source) : null;
        $usual = '/^[\w\x80-\xff][\w\x80-\xff\\\\]*$/D';
        if ($name === null || !isset($arguments[1]) || preg_match($usual, $name) !== 1) {
            $this->source->reject($first, 'calls define() with a computed or unusual name');
            return;
        }
        $this->declareConstant($name, $guards, $first);
        Expression::check($arguments[1], $this->source);
    }
}
