<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Analysis;

use PhpToken;

/**
 * Rejects a file that may declare one constant twice. PHP warns of that, and a file that loads late cannot.
 *
 * @phpstan-type Constants array<string, true>
 */
final class Redeclarations
{
    /** @var Constants those that may have been declared on some way to the statement that is being read */
    private array $declared = [];

    /** @var array<string, array<string, true>> for each constant, the files that have a declaration of it */
    private array $homes = [];

    /** @var array<string, int> the files that are being read, and how many guards stand around each */
    private array $open = [];

    /** @var array<string, array<string, bool>> what including each file declares, and whether behind its own guard */
    private array $effects = [];

    /** @param list<?string> $guards as for {@see Statements} */
    public function enterFile(string $file, array $guards): void
    {
        $this->open[$file] = count($guards);
    }

    public function leaveFile(): void
    {
        array_pop($this->open);
    }

    /**
     * Starts code that may not run.
     *
     * @param ?string $absent a symbol that does not exist if it does run
     * @return Constants those of the way that passes it by
     */
    public function branch(?string $absent): array
    {
        $before = $this->declared;
        if ($absent !== null && isset($before[$absent])) {
            unset($this->declared[$absent]);
        }
        return $before;
    }

    /**
     * @param Constants $way the one to follow from here
     * @return Constants those of the way that was followed so far
     */
    public function switchTo(array $way): array
    {
        [$left, $this->declared] = [$this->declared, $way];
        return $left;
    }

    /** @param Constants $way another that leads here */
    public function join(array $way): void
    {
        $this->declared += $way;
    }

    /** @param list<?string> $guards */
    public function declare(string $symbol, array $guards, Source $source, PhpToken $token): void
    {
        if (isset($this->declared[$symbol])) {
            self::reject($symbol, $source, $token);
        }
        $this->homes[$symbol][$source->file] = true;
        $this->record($symbol, $guards);
    }

    /**
     * Does what a file that has been read does, if it has.
     *
     * @param list<?string> $guards
     */
    public function includeAgain(string $file, array $guards, Source $source, PhpToken $keyword): void
    {
        $isOnce = $keyword->is([T_REQUIRE_ONCE, T_INCLUDE_ONCE]);
        foreach ($this->effects[$file] ?? [] as $symbol => $isGuarded) {
            // The first include may have been on another way, so `_once` only keeps a file from meeting itself.
            $isSpared = $isGuarded || ($isOnce && count($this->homes[$symbol]) === 1);
            if (!$isSpared && isset($this->declared[$symbol])) {
                self::reject($symbol, $source, $keyword);
            }
            $this->record($symbol, $isGuarded ? [...$guards, $symbol] : $guards);
        }
    }

    /** @param list<?string> $guards */
    private function record(string $symbol, array $guards): void
    {
        $this->declared[$symbol] = true;
        foreach ($this->open as $file => $outerGuards) {
            $isGuarded = in_array($symbol, array_slice($guards, $outerGuards), true);
            $this->effects[$file][$symbol] = $isGuarded && ($this->effects[$file][$symbol] ?? true);
        }
    }

    private static function reject(string $symbol, Source $source, PhpToken $token): void
    {
        $source->reject($token, 'may declare ' . Kind::describe($symbol) . ' twice');
    }
}
