<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Project\Settings;

/** Which of the savings are on, and the commands that turn on the rest. */
final class Features
{
    private const NOT_DUMPED = 'it was set after the last dump';

    /** @var array<string, ?string> for each, what in the project keeps it off */
    private readonly array $obstacles;

    /** @param ?string $runtime what in this PHP keeps them all off */
    public function __construct(
        private readonly Autoloader $autoloader,
        private readonly Settings $settings,
        private readonly ?string $runtime,
    ) {
        $this->obstacles = [
            'lazy_files' => null,
            'native_classes' => match (true) {
                $autoloader->isFormatOne => 'the last dump was in format 1',
                $autoloader->dump === null => 'the last dump did not record whether it was optimised',
                !$autoloader->dump->isOptimised => 'the last dump was not optimised',
                default => null,
            },
            'classmap' => match (true) {
                $autoloader->hasClassmap => null,
                $settings->classmap => self::NOT_DUMPED,
                default => 'it is not set',
            },
            'builtins' => match (true) {
                $autoloader->hasBuiltins => null,
                $settings->builtins === false => 'it is not set',
                $settings->builtins === 'no-dev' && $autoloader->dump?->isDev === true
                    => 'it is "no-dev", and the last dump was a dev one',
                default => self::NOT_DUMPED,
            },
        ];
    }

    /** @return array<string, array{on: bool, reason: ?string}> */
    public function states(): array
    {
        $states = [];
        foreach ($this->obstacles as $feature => $obstacle) {
            $reason = $obstacle ?? $this->runtime;
            $states[$feature] = ['on' => $reason === null, 'reason' => $reason];
        }
        return $states;
    }

    /** @return list<string> */
    public function commands(): array
    {
        if (array_filter($this->obstacles) === []) {
            return [];
        }
        // A setting that was removed since the dump would be lost in the next.
        $set = 'composer config --json extra.function-autoload';
        $isNoDev = $this->settings->builtins !== true || $this->autoloader->dump?->isDev === false;
        return [
            ...$this->settings->classmap ? [] : ["$set.classmap true"],
            ...$this->settings->builtins === false ? ["$set.builtins '\"no-dev\"'"] : [],
            'composer dump-autoload '
                . ($this->autoloader->isAuthoritative ? '--classmap-authoritative' : '--optimize')
                . ($this->autoloader->usesApcu ? ' --apcu' : '')
                . ($isNoDev ? ' --no-dev' : ''),
        ];
    }
}
