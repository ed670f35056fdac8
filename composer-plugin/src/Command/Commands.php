<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Command;

use Composer\Plugin\Capability\CommandProvider;

final class Commands implements CommandProvider
{
    /** @return list<StatusCommand> */
    public function getCommands(): array
    {
        return [new StatusCommand()];
    }
}
