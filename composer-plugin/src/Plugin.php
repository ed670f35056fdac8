<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer;

use Composer\Composer;
use Composer\EventDispatcher\EventSubscriberInterface;
use Composer\IO\IOInterface;
use Composer\Plugin\Capability\CommandProvider;
use Composer\Plugin\Capable;
use Composer\Plugin\CommandEvent;
use Composer\Plugin\PluginEvents;
use Composer\Plugin\PluginInterface;
use Composer\Script\Event;
use Composer\Script\ScriptEvents;
use Composer\Util\Filesystem;
use FunctionAutoload\Composer\Command\Commands;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\FormatOne;
use FunctionAutoload\Composer\Project\Dump;
use FunctionAutoload\Composer\Project\MappedFiles;
use FunctionAutoload\Composer\Project\Project;

/** @psalm-suppress MissingConstructor Composer calls activate() first */
final class Plugin implements PluginInterface, EventSubscriberInterface, Capable
{
    private Composer $composer;
    private IOInterface $io;
    private ?Indexer $indexer = null;

    /** @return array<string, list<array{string, int}>> */
    public static function getSubscribedEvents(): array
    {
        // The project's own scripts have priority 0. They may generate files, run the application, or edit the list.
        return [
            ScriptEvents::PRE_AUTOLOAD_DUMP => [['addMappedFiles', -1]],
            ScriptEvents::POST_AUTOLOAD_DUMP => [['index', 1], ['indexAgain', PHP_INT_MIN]],
            ...self::mayReinstall() ? [PluginEvents::COMMAND => [['coverReinstall', 0]]] : [],
        ];
    }

    /** @return array<string, string> */
    public function getCapabilities(): array
    {
        return [CommandProvider::class => Commands::class];
    }

    public function activate(Composer $composer, IOInterface $io): void
    {
        $this->composer = $composer;
        $this->io = $io;
        Listeners::needNoLoader($this, $composer->getEventDispatcher());
    }

    public function deactivate(Composer $composer, IOInterface $io): void
    {
    }

    public function uninstall(Composer $composer, IOInterface $io): void
    {
        $vendor = (string) $composer->getConfig()->get('vendor-dir');
        (new FormatOne($vendor))->restoreAutoloader();
        (new Filesystem())->removeDirectory((new Folder($vendor))->path);
    }

    public function addMappedFiles(): void
    {
        $project = new Project($this->composer);
        try {
            $folders = $project->settings()->map;
        } catch (\InvalidArgumentException) {
            // Indexing reports it, once Composer has written an autoloader.
            return;
        }
        if (extension_loaded('tokenizer')) {
            MappedFiles::addTo($this->composer->getPackage(), $folders, $project);
        }
    }

    public function index(Event $event): void
    {
        $this->indexer = new Indexer(new Project($this->composer), Dump::ofEvent($event), $this->io);
        $this->indexer->run();
    }

    public function indexAgain(): void
    {
        $this->indexer?->runIfTheListHasChanged();
    }

    /** `reinstall` dumps without the events of a dump, and in older Composers with no event after it. */
    public function coverReinstall(CommandEvent $event): void
    {
        if ($event->getCommandName() === 'reinstall' && $event->getInput()->getOption('no-autoloader') !== true) {
            $this->addMappedFiles();
            $dump = Dump::ofReinstall($this->composer, $event->getInput());
            register_shutdown_function((new Indexer(new Project($this->composer), $dump, $this->io))->runOrWarn(...));
        }
    }

    /**
     * Newer Composers scan every `classmap` folder before they call a listener, so one for all commands would slow
     * them all. A command's name can be cut short.
     */
    private static function mayReinstall(): bool
    {
        return preg_grep('/^rei[a-z]*$/iD', $_SERVER['argv'] ?? []) !== [];
    }
}
