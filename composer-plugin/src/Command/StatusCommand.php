<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Command;

use Composer\Command\BaseCommand;
use FunctionAutoload\Composer\Output\Autoloader;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\Report;
use Symfony\Component\Console\Formatter\OutputFormatter;
use Symfony\Component\Console\Helper\Table;
use Symfony\Component\Console\Input\InputInterface;
use Symfony\Component\Console\Input\InputOption;
use Symfony\Component\Console\Output\OutputInterface;

final class StatusCommand extends BaseCommand
{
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
        $vendor = (string) $this->requireComposer()->getConfig()->get('vendor-dir');
        $report = (new Autoloader($vendor))->isPatched() ? Report::read(new Folder($vendor)) : null;
        if ($report === null) {
            return $this->fail(
                'The autoloader was not written by this version of the plugin. Run composer dump-autoload.',
            );
        }

        $extension = phpversion('function_autoload');
        if ($format === 'json') {
            $status = ['format' => Report::FORMAT, 'extension' => $extension ?: null, 'files' => $report->files];
            $output->writeln(Report::json($status), OutputInterface::OUTPUT_RAW);
            return 0;
        }
        self::printTable($report, $output);
        $output->writeln($report->summary() . '. Settings go under extra.function-autoload in composer.json.');
        if ($extension === false) {
            $output->writeln('<comment>The function_autoload extension is not loaded in this PHP, '
                . 'so here every file is eager.</comment>');
        }
        return 0;
    }

    private function fail(string $message): int
    {
        $this->getIO()->writeError('<error>' . OutputFormatter::escape($message) . '</error>');
        return 1;
    }

    /** A package's lazy files share a row, unless the output is verbose. */
    private static function printTable(Report $report, OutputInterface $output): void
    {
        [$rows, $counts] = [[], []];
        foreach ($report->files as $index => $file) {
            $key = $file['loading'] === 'lazy' && !$output->isVerbose() ? $file['package'] : $index;
            $count = $counts[$key] = ($counts[$key] ?? 0) + 1;
            $cells = [
                $file['package'],
                $count > 1 ? "$count files" : $file['file'],
                $file['loading'],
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
