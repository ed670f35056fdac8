<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Command;

use Composer\Command\BaseCommand;
use Composer\Composer;
use FunctionAutoload\Composer\Output\Autoloader;
use FunctionAutoload\Composer\Output\Features;
use FunctionAutoload\Composer\Output\Folder;
use FunctionAutoload\Composer\Output\FormatOne;
use FunctionAutoload\Composer\Output\Index;
use FunctionAutoload\Composer\Output\Report;
use FunctionAutoload\Composer\Output\Status;
use FunctionAutoload\Composer\Project\Project;
use FunctionAutoload\Composer\Project\Settings;
use Symfony\Component\Console\Formatter\OutputFormatter;
use Symfony\Component\Console\Helper\Table;
use Symfony\Component\Console\Input\InputInterface;
use Symfony\Component\Console\Input\InputOption;
use Symfony\Component\Console\Output\OutputInterface;

final class StatusCommand extends BaseCommand
{
    private const TITLES = [
        'lazy_files' => 'Lazy files',
        'native_classes' => 'Native class loading',
        'classmap' => 'Classmap first (classmap)',
        'builtins' => 'Global built-ins (builtins)',
    ];

    public function __construct(private readonly Composer $installation)
    {
        parent::__construct();
    }

    protected function configure(): void
    {
        $this->setName('function-autoload:status');
        $this->setDescription('Shows which autoload.files are lazy, which are eager and why, and what else is on');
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
        $autoloader = new Autoloader($project->vendor, $report->dump);
        $features = new Features($autoloader, $this->settings($project), self::obstacleInThisPhp($autoloader));
        if ($format === 'json') {
            $files = [];
            foreach ($status->report->files as $position => $file) {
                $files[] = $file + ['changed' => $status->changed[$position]];
            }
            $json = Report::json([
                'format' => Report::FORMAT,
                'extension' => $extension ?: null,
                'files' => $files,
                'features' => $features->states(),
                'commands' => $features->commands(),
            ]);
            $output->writeln($json, OutputInterface::OUTPUT_RAW);
            return 0;
        }
        self::printTable($status, $output);
        $output->writeln($status->report->summary() . '. Settings go under extra.function-autoload in composer.json.');
        if (in_array(true, $status->changed, true)) {
            $output->writeln('<comment>What has changed since the dump is eager until the next one.</comment>');
        }
        self::printFeatures($features, $output);
        if ($extension === false) {
            $output->writeln(['', '<comment>The function_autoload extension is not loaded in this PHP, so here '
                . 'every file is eager. Install it, and put extension=function_autoload in php.ini.</comment>']);
        }
        return 0;
    }

    /** Wrong settings do not hide what the last dump did. */
    private function settings(Project $project): Settings
    {
        try {
            return $project->settings();
        } catch (\InvalidArgumentException $error) {
            $this->getIO()->writeError('<warning>' . OutputFormatter::escape($error->getMessage()) . '</warning>');
            return Settings::from([]);
        }
    }

    private static function obstacleInThisPhp(Autoloader $autoloader): ?string
    {
        $switch = ini_get('function_autoload.composer');
        return match (true) {
            !extension_loaded('function_autoload') => 'the extension is not loaded in this PHP',
            $autoloader->isFormatOne => null,
            $switch === false => 'the extension is older than the plugin',
            // As PHP reads a boolean setting.
            (int) $switch === 0 && !in_array(strtolower($switch), ['on', 'yes', 'true'], true)
                => 'function_autoload.composer is off in this PHP',
            default => null,
        };
    }

    private static function printFeatures(Features $features, OutputInterface $output): void
    {
        $output->writeln('');
        foreach ($features->states() as $feature => $state) {
            $on = $feature === 'builtins' ? '<info>on</info> where opcache is' : '<info>on</info>';
            $text = $state['reason'] === null ? $on : "<comment>off</comment>: {$state['reason']}";
            $output->writeln(sprintf('%-28s %s', self::TITLES[$feature], $text));
        }
        $commands = $features->commands();
        if ($commands !== []) {
            $output->writeln(['', 'To turn on the rest for production:']);
            $output->writeln(array_map(fn (string $command): string => "  $command", $commands));
        }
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
