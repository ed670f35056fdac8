<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Project;

use Composer\Composer;
use Composer\Script\Event;
use Symfony\Component\Console\Input\InputInterface;

/** How Composer was asked to write its autoloader. */
final class Dump
{
    public function __construct(public readonly bool $isDev, public readonly bool $isOptimised)
    {
    }

    /** Null for the event alone, as `run-script` sends it. That writes no autoloader. */
    public static function ofEvent(Event $event): ?self
    {
        $flags = $event->getFlags();
        return isset($flags['optimize']) ? new self($event->isDevMode(), $flags['optimize'] === true) : null;
    }

    public static function ofReinstall(Composer $composer, InputInterface $input): self
    {
        $isOn = fn (string $key): bool
            => $input->getOption($key) === true || boolval($composer->getConfig()->get($key));
        return new self(
            $composer->getRepositoryManager()->getLocalRepository()->getDevMode() ?? true,
            $isOn('optimize-autoloader') || $isOn('classmap-authoritative'),
        );
    }
}
