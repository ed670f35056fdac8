<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Command;

use Composer\Composer;
use Composer\Plugin\Capability\CommandProvider;

final class Commands implements CommandProvider
{
    private readonly Composer $composer;

    /** @param array{composer: Composer} $arguments */
    public function __construct(array $arguments)
    {
        $this->composer = $arguments['composer'];
    }

    /** @return list<StatusCommand> */
    public function getCommands(): array
    {
        return [new StatusCommand($this->composer)];
    }
}
