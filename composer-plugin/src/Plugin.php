<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer;

use Composer\Composer;
use Composer\EventDispatcher\EventSubscriberInterface;
use Composer\IO\IOInterface;
use Composer\Plugin\Capability\CommandProvider;
use Composer\Plugin\Capable;
use Composer\Plugin\PluginInterface;
use Composer\Script\Event;
use Composer\Script\ScriptEvents;
use Composer\Util\Filesystem;
use FunctionAutoload\Composer\Command\Commands;
use FunctionAutoload\Composer\Output\Autoloader;
use FunctionAutoload\Composer\Output\Bootstrap;
use FunctionAutoload\Composer\Output\Classmap;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\Report;
use FunctionAutoload\Composer\Planning\Planner;
use FunctionAutoload\Composer\Project\Entries;
use FunctionAutoload\Composer\Project\Project;
use FunctionAutoload\Composer\Project\Settings;

final class Plugin implements PluginInterface, EventSubscriberInterface, Capable
{
    /** @return array<string, array{string, int}> */
    public static function getSubscribedEvents(): array
    {
        // Before the project's own scripts, which may already run the application.
        return [ScriptEvents::POST_AUTOLOAD_DUMP => ['dump', 1]];
    }

    /** @return array<string, string> */
    public function getCapabilities(): array
    {
        return [CommandProvider::class => Commands::class];
    }

    public function activate(Composer $composer, IOInterface $io): void
    {
    }

    public function deactivate(Composer $composer, IOInterface $io): void
    {
    }

    public function uninstall(Composer $composer, IOInterface $io): void
    {
        $vendor = (string) $composer->getConfig()->get('vendor-dir');
        (new Autoloader($vendor))->restore();
        (new Filesystem())->removeDirectory((new Folder($vendor))->path);
    }

    /** Composer has just written an eager autoloader, which stays in place if anything here fails. */
    public function dump(Event $event): void
    {
        $io = $event->getIO();
        if (!extension_loaded('tokenizer')) {
            $io->writeError('<warning>function-autoload: all files stay eager: PHP has no tokenizer.</warning>');
            return;
        }
        $settings = Settings::from($event->getComposer()->getPackage()->getExtra()['function-autoload'] ?? []);
        $project = new Project($event->getComposer(), $event->isDevMode());
        $entries = new Entries($project, $settings);
        $steps = Planner::plan($entries->all, $project->phpFiles());

        $folder = new Folder($project->vendor);
        $classmap = $settings->classmap ? Classmap::read($project->vendor, $entries->all) : [];
        $report = Report::of($entries->all, $project);
        $files = (new Bootstrap($folder))->files($steps, $classmap, $entries->added());
        $folder->replace([...$files, Report::FILE => $report->toJson()]);

        $warnings = $entries->warnings();
        $extension = phpversion('function_autoload');
        $mismatch = $extension === false ? null : Version::mismatch($extension);
        $warnings = $mismatch === null ? $warnings : [...$warnings, $mismatch];
        if ((new Autoloader($project->vendor))->patch()) {
            $io->writeError('<info>function-autoload:</info> ' . $report->summary());
        } else {
            $warnings[] = "all files stay eager: this Composer's autoload_real.php has an unknown layout.";
        }
        foreach ($warnings as $warning) {
            $io->writeError("<warning>function-autoload: $warning</warning>");
        }
    }
}
