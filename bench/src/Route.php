<?php

declare(strict_types=1);

namespace Bench;

use Tests\Fpm;

/** One URI of an application, and the PHP that serves it. The extension is loaded where the plugin is installed. */
final class Route
{
    /** @var array<string, string> */
    private static array $bodies = [];

    private readonly Job $job;
    private readonly int $warm;

    /** @param array<string, string> $settings as for Job */
    public function __construct(
        private readonly string $php,
        Application $application,
        private readonly string $uri,
        array $settings,
        bool $preloads = false,
    ) {
        // How many requests to make, and how many of the last ones are warm. The JIT compiles on and off for long.
        [$requests, $this->warm] = match ($settings['opcache.jit'] ?? null) {
            null => [2, 1],
            'disable' => [5, 3],
            default => [32, 7],
        };
        if ($preloads) {
            $settings += ['opcache.preload' => "$application->root/preload.php", 'opcache.preload_user' => 'root'];
        }
        $this->job = new Job(
            "$application->root/public/index.php",
            $requests,
            ['extension' => $application->extensions(), ...$settings],
            unitsPerRequest: 1,
            withExtension: $application->settings !== Application::STOCK,
        );
    }

    /** How many requests a run makes. */
    public function requests(): int
    {
        return $this->job->count;
    }

    /** The status, headers and body of each reply, from cold to warm, without what differs every time. */
    public function replies(): string
    {
        $varying = ['/^Date: [^\r]*/m', '/^Set-Cookie: \K[^\r]*/m', '/\nElapsed time: .*\n/'];
        $replies = (string) preg_replace($varying, '', Bench::run($this->command()));
        if (preg_match('/^Status: /m', $replies) === 1) {
            throw new \RuntimeException("$this->uri of {$this->job->script} failed:\n" . substr($replies, 0, 2000));
        }
        return $replies;
    }

    /** The peak of a warm request, in bytes. */
    public function memory(): int
    {
        $append = '-dauto_append_file=' . dirname(__DIR__) . '/workloads/peak_memory.php';
        return (int) Bench::lastLine($this->command(options: [$append]));
    }

    /** @return \Closure(): float waits for the instructions of a warm request */
    public function startCounting(string $folder): \Closure
    {
        mkdir($folder, recursive: true);
        $wait = Bench::start($this->command(
            ['valgrind', '--tool=callgrind', '--dump-after=php_request_shutdown', "--callgrind-out-file=$folder/part"],
            // With this flag the JIT leaves its buffer writable. Each change of protection stalls valgrind.
            ['-dopcache.jit_debug=256'],
        ));
        return function () use ($wait, $folder): float {
            $wait();
            $parts = glob("$folder/part.*") ?: [];
            natsort($parts);
            $counts = array_map(self::total(...), array_slice($parts, -$this->warm));
            Bench::run(['rm', '-r', $folder]);
            return Meter::median($counts);
        };
    }

    /** @return \Closure(): mixed makes one round trip to a warm php-fpm worker */
    public function serve(): \Closure
    {
        $pool = "env[REQUEST_URI] = $this->uri\nenv[HTTP_HOST] = localhost";
        $fpm = new Fpm([], command: ["$this->php/bin/php-fpm", ...$this->job->options($this->php)], pool: $pool);
        $body = self::$bodies["{$this->job->script} $this->uri"] ??= $this->body();
        for ($count = 0; $count < $this->job->count; $count++) {
            if ($fpm->get($this->job->script) !== $body) {
                throw new \RuntimeException("$this->uri of {$this->job->script} differs under php-fpm");
            }
        }
        return fn (): mixed => $fpm->get($this->job->script);
    }

    private function body(): string
    {
        $parts = explode("\r\n\r\n", Bench::run($this->command(requests: 1)), 2);
        return explode("\nElapsed time", end($parts))[0];
    }

    /**
     * Frameworks copy and search the environment, so it holds the request alone.
     *
     * @param list<string> $wrapper
     * @param list<string> $options
     * @return non-empty-list<string>
     */
    private function command(array $wrapper = [], array $options = [], ?int $requests = null): array
    {
        return [
            'env',
            '-i',
            'PATH=/usr/bin',
            'REDIRECT_STATUS=200',
            'REQUEST_METHOD=GET',
            'HTTP_HOST=localhost',
            'SCRIPT_NAME=/index.php',
            "SCRIPT_FILENAME={$this->job->script}",
            "REQUEST_URI=$this->uri",
            ...$wrapper,
            "$this->php/bin/php-cgi",
            ...$this->job->options($this->php),
            ...$options,
            '-T' . ($requests ?? $this->job->count),
        ];
    }

    private static function total(string $part): float
    {
        $match = [];
        if (preg_match('/^totals: (\d+)/m', (string) file_get_contents($part), $match) !== 1) {
            throw new \RuntimeException("callgrind counted nothing in $part");
        }
        return floatval($match[1]);
    }
}
