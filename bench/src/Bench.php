<?php

declare(strict_types=1);

namespace Bench;

/** The PHP under test, and a scratch folder for generated code. */
final class Bench
{
    public readonly string $scratch;

    public function __construct(public readonly string $php)
    {
        $this->scratch = dirname(__DIR__, 2) . '/target/bench';
        self::run(['rm', '-rf', $this->scratch]);
        mkdir($this->scratch, recursive: true);
    }

    /** Writes a file into the scratch folder, and gives its path. */
    public function write(string $name, string $content): string
    {
        $path = "$this->scratch/$name";
        if (!is_dir(dirname($path))) {
            mkdir(dirname($path), recursive: true);
        }
        file_put_contents($path, $content);
        return $path;
    }

    /** Runs the system's Composer, offline, in a project. */
    public function composer(string $project, string ...$arguments): void
    {
        $environment = ['COMPOSER_HOME' => "$this->scratch/.composer", 'COMPOSER_ALLOW_SUPERUSER' => '1'];
        self::run(['composer', '--no-interaction', "--working-dir=$project", ...array_values($arguments)], $environment);
    }

    /**
     * Runs a command, and gives its output and errors.
     *
     * @param non-empty-list<string> $command
     * @param array<string, string> $environment
     */
    public static function run(array $command, array $environment = []): string
    {
        $assignments = array_map(fn (string $name): string => "$name=$environment[$name]", array_keys($environment));
        $line = implode(' ', array_map(escapeshellarg(...), ['env', ...$assignments, ...$command]));
        [$lines, $status] = [[], 0];
        exec("$line 2>&1", $lines, $status);
        $output = implode("\n", array_map(strval(...), $lines));
        if ($status !== 0 || preg_match('/(Fatal error|Warning): /', $output) === 1) {
            throw new \RuntimeException("$line failed:\n" . substr($output, 0, 2000));
        }
        return $output;
    }
}
