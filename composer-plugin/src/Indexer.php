<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer;

use Composer\IO\IOInterface;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\FormatOne;
use FunctionAutoload\Composer\Output\Index;
use FunctionAutoload\Composer\Output\Report;
use FunctionAutoload\Composer\Project\Dump;
use FunctionAutoload\Composer\Project\Entries;
use FunctionAutoload\Composer\Project\Project;
use FunctionAutoload\Composer\Project\Territory;

/** Writes the index for the autoloader that Composer has written. That works the same if anything here fails. */
final class Indexer
{
    /** @var ?array<array-key, string> the list that was indexed last */
    private ?array $files = null;

    /** @param ?Dump $dump null if the autoloader is still that of an earlier dump */
    public function __construct(
        private readonly Project $project,
        private readonly ?Dump $dump,
        private readonly IOInterface $io,
    ) {
    }

    /** @throws \InvalidArgumentException if the settings are wrong */
    public function run(): void
    {
        (new FormatOne($this->project->vendor))->removeUnusedCopy();
        if (!extension_loaded('tokenizer')) {
            $this->warn('all new and changed files stay eager: PHP has no tokenizer.');
            return;
        }
        $settings = $this->project->settings();
        $this->files = $this->project->files();
        $entries = new Entries($this->files, $this->project, $settings);
        $folder = new Folder($this->project->vendor);
        $dump = $this->dump ?? Report::read($folder)?->dump;
        $territory = $settings->qualifiesBuiltins($dump) ? new Territory($this->project) : null;
        $index = new Index($entries->listed, $settings->classmap, $territory, $this->project);
        $report = Report::of($entries->listed, $this->project, $dump);
        try {
            $folder->write(Index::FILE, $index->content(), $index->stamp());
            $folder->write(Report::FILE, $report->toJson());
            $this->io->writeError('<info>function-autoload:</info> ' . $report->summary());
        } catch (\RuntimeException $failure) {
            $this->warn('all new and changed files stay eager: ' . $failure->getMessage());
        }
        $extension = phpversion('function_autoload');
        $mismatch = $extension === false ? null : Version::mismatch($extension);
        array_map($this->warn(...), array_filter([...$entries->warnings(), $mismatch]));
    }

    public function runIfTheListHasChanged(): void
    {
        if ($this->files !== null && $this->files !== $this->project->files()) {
            $this->run();
        }
    }

    /** For a time when nothing is left to catch an exception. */
    public function runOrWarn(): void
    {
        try {
            $this->run();
        } catch (\Throwable $failure) {
            $this->warn($failure->getMessage());
        }
    }

    private function warn(string $message): void
    {
        $this->io->writeError("<warning>function-autoload: $message</warning>");
    }
}
