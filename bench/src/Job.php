<?php

declare(strict_types=1);

namespace Bench;

/** A script that does one piece of work N times, and the PHP settings to run it with. */
final class Job
{
    public const NO_OPCACHE = [];
    public const OPCACHE = ['opcache.jit' => 'disable'];
    public const TRACING = ['opcache.jit' => 'tracing'];
    public const FUNCTION_JIT = ['opcache.jit' => 'function'];
    public const MODES = [
        'interpreter' => self::OPCACHE,
        'tracing JIT' => self::TRACING,
        'whole-function JIT' => self::FUNCTION_JIT,
    ];

    /**
     * @param int $count the N for counting instructions
     * @param array<string, string> $settings any opcache setting turns opcache on
     * @param array<string, string> $environment
     * @param int $unitsPerRequest if not 0, N counts requests, each of which does this many pieces of work
     * @param bool $inServer php-cgi, or else the command line
     */
    public function __construct(
        public readonly string $script,
        public readonly int $count,
        public readonly array $settings = self::OPCACHE,
        public readonly array $environment = [],
        public readonly int $unitsPerRequest = 0,
        public readonly bool $inServer = true,
        private bool $withExtension = true,
        private ?string $php = null,
    ) {
    }

    public function withoutExtension(): self
    {
        $job = clone $this;
        $job->withExtension = false;
        return $job;
    }

    /** The same job on another PHP than the one under test. */
    public function on(string $php): self
    {
        $job = clone $this;
        $job->php = $php;
        return $job;
    }

    public function pieces(int $count): float
    {
        return (float) $count * max(1, $this->unitsPerRequest);
    }

    /** @return non-empty-list<string> */
    public function command(string $php, int $count, bool $warmsUp = false): array
    {
        $php = $this->php ?? $php;
        $requests = $this->unitsPerRequest === 0 ? 1 : $count;
        $program = $this->inServer
            ? ["$php/bin/php-cgi", '-q', $warmsUp ? "-T1,$requests" : "-T$requests"]
            : ["$php/bin/php"];
        return [...$program, ...$this->options($php), $this->script];
    }

    /** @return non-empty-list<string> */
    public function options(string $php): array
    {
        /** @var array<string, string> $settings */
        $settings = [
            'extension_dir' => "$php/ext",
            'memory_limit' => '-1',
            'max_execution_time' => '0',
            ...$this->settings,
        ];
        if (preg_grep('/^opcache\./', array_keys($settings)) !== []) {
            $settings += is_file("$php/ext/opcache.so") ? ['zend_extension' => 'opcache'] : [];
            $settings += [
                'opcache.enable_cli' => '1',
                'opcache.file_update_protection' => '0',
                'opcache.jit_buffer_size' => '64M',
                'opcache.max_accelerated_files' => '200000',
                'opcache.memory_consumption' => '1024',
                'opcache.validate_timestamps' => '0',
            ];
        } else {
            // It is built in from PHP 8.5.
            $settings['opcache.enable'] = '0';
        }
        $options = $this->withExtension ? ["-dextension=$php/function_autoload.so"] : [];
        foreach ($settings as $name => $value) {
            // Several extensions are given as one setting.
            $values = $name === 'extension' ? explode(',', $value) : [$value];
            array_push($options, ...array_map(fn (string $value): string => "-d$name=$value", $values));
        }
        return ['-n', ...$options];
    }
}
