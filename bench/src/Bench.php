<?php

declare(strict_types=1);

namespace Bench;

/** The PHP under test, and a scratch folder for generated code. */
final class Bench
{
    public readonly string $scratch;

    /** @param string $rows a regular expression for the titles of the rows to measure */
    public function __construct(public readonly string $php, private readonly string $rows = '')
    {
        $this->scratch = dirname(__DIR__, 2) . '/target/bench';
        self::run(['rm', '-rf', $this->scratch]);
        mkdir($this->scratch, recursive: true);
    }

    public function wants(string $title): bool
    {
        return preg_match("\1$this->rows\1i", $title) === 1;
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

    /** Gets or builds another PHP, and the extension for it. Gives its folder. */
    public function build(string $name): string
    {
        $project = dirname(__DIR__, 2);
        if ("$project/target/php/$name" === $this->php) {
            return $this->php;
        }
        self::run(["$project/ci/" . (is_numeric($name) ? 'get-php' : 'build-php'), $name]);
        if (!str_ends_with($name, 'unpatched')) {
            self::run(["$project/ci/build", $name]);
        }
        return "$project/target/php/$name";
    }

    /** Runs the system's Composer, offline, in a project. */
    public function composer(string $project, string ...$arguments): void
    {
        $environment = ['COMPOSER_HOME' => "$this->scratch/.composer", 'COMPOSER_ALLOW_SUPERUSER' => '1'];
        self::run(
            ['composer', '--no-interaction', "--working-dir=$project", ...array_values($arguments)],
            $environment,
        );
    }

    /**
     * Runs a command, and gives its output and errors.
     *
     * @param non-empty-list<string> $command
     * @param array<string, string> $environment
     */
    public static function run(array $command, array $environment = []): string
    {
        return self::start($command, $environment)();
    }

    /**
     * The last line of a command's output, without php-cgi's report.
     *
     * @param non-empty-list<string> $command
     * @param array<string, string> $environment
     */
    public static function lastLine(array $command, array $environment = []): string
    {
        $lines = explode("\n", trim(explode("\nElapsed time", self::run($command, $environment))[0]));
        return end($lines);
    }

    /**
     * @param non-empty-list<string> $command
     * @param array<string, string> $environment
     * @return \Closure(): string waits for the output and errors
     */
    public static function start(array $command, array $environment = []): \Closure
    {
        [$line, $pipes] = [implode(' ', $command), []];
        $log = tmpfile() ?: throw new \RuntimeException('cannot make a temporary file');
        $process = proc_open($command, [['file', '/dev/null', 'r'], $log, $log], $pipes, null, $environment + getenv())
            ?: throw new \RuntimeException("cannot start $line");
        return static function () use ($process, $log, $line): string {
            $status = proc_close($process);
            rewind($log);
            $output = (string) stream_get_contents($log);
            if ($status !== 0 || preg_match('/(Fatal error|Warning): /', $output) === 1) {
                throw new \RuntimeException("$line failed:\n" . substr($output, 0, 2000));
            }
            return $output;
        };
    }
}
