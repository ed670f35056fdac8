<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Command;

use Composer\Command\BaseCommand;
use Composer\Composer;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\FormatOne;
use FunctionAutoload\Composer\Output\Index;
use FunctionAutoload\Composer\Output\Report;
use FunctionAutoload\Composer\Output\Status;
use FunctionAutoload\Composer\Project\Project;
use Symfony\Component\Console\Formatter\OutputFormatter;
use Symfony\Component\Console\Helper\Table;
use Symfony\Component\Console\Input\InputInterface;
use Symfony\Component\Console\Input\InputOption;
use Symfony\Component\Console\Output\OutputInterface;

final class StatusCommand extends BaseCommand
{
    public function __construct(private readonly Composer $installation)
    {
        parent::__construct();
    }

    protected function configure(): void
    {
        $this->setName('function-autoload:status');
        $this->setDescription('Shows which autoload.files are lazy, which are eager, and why');
        $this->addOption('format', 'f', InputOption::VALUE_REQUIRED, 'text or json', 'text');
    }

    protected function execute(InputInterface $input, OutputInterface $output): int
    {
        $format = (string) $input->getOption('format');
        if (!in_array($format, ['text', 'json'], true)) {
            return $this->fail("There is no format \"$format\". Use text or json.");
        }
        $project = new Project($this->installation);
        $report = self::lastReport($project->vendor);
        if ($report === null) {
            return $this->fail('There is no index that this version of the plugin wrote. Run composer dump-autoload.');
        }

        $status = new Status($report, $project);
        $extension = phpversion('function_autoload');
        if ($format === 'json') {
            $files = [];
            foreach ($status->report->files as $position => $file) {
                $files[] = $file + ['changed' => $status->changed[$position]];
            }
            $json = Report::json(['format' => Report::FORMAT, 'extension' => $extension ?: null, 'files' => $files]);
            $output->writeln($json, OutputInterface::OUTPUT_RAW);
            return 0;
        }
        self::printTable($status, $output);
        $output->writeln($status->report->summary() . '. Settings go under extra.function-autoload in composer.json.');
        if (in_array(true, $status->changed, true)) {
            $output->writeln('<comment>What has changed since the dump is eager until the next one.</comment>');
        }
        if ($extension === false) {
            $output->writeln('<comment>The function_autoload extension is not loaded in this PHP, '
                . 'so here every file is eager.</comment>');
        }
        return 0;
    }

    private static function lastReport(string $vendor): ?Report
    {
        $folder = new Folder($vendor);
        $isInUse = Index::isIntact($folder->read(Index::FILE)) || (new FormatOne($vendor))->isInUse();
        return $isInUse ? Report::read($folder) : null;
    }

    private function fail(string $message): int
    {
        $this->getIO()->writeError('<error>' . OutputFormatter::escape($message) . '</error>');
        return 1;
    }

    /** A package's unchanged lazy files share a row, unless the output is verbose. */
    private static function printTable(Status $status, OutputInterface $output): void
    {
        [$rows, $counts] = [[], []];
        foreach ($status->report->files as $index => $file) {
            $isChanged = $status->changed[$index];
            $key = $file['loading'] === 'lazy' && !$isChanged && !$output->isVerbose() ? $file['package'] : $index;
            $count = $counts[$key] = ($counts[$key] ?? 0) + 1;
            $cells = [
                $file['package'],
                $count > 1 ? "$count files" : $file['file'],
                $file['loading'] . ($isChanged ? ', changed' : ''),
                trim(($file['reason'] ?? '') . "\n" . ($file['where'] ?? '')),
                $count > 1 ? "\"eager\": [\"{$file['package']}\"]" : $file['setting'] ?? '',
            ];
            $rows[$key] = array_map(OutputFormatter::escape(...), $cells);
        }
        $table = new Table($output);
        $table->setHeaders(['Package', 'File', 'Loading', 'Why', 'To change it'])->setRows(array_values($rows));
        $table->render();
    }
}
