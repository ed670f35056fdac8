<?php

namespace FunctionAutoload\Composer\Tests\Generator;

use FunctionAutoload\Composer\Tests\Sandbox;

/** Runs a script of the project twice: with the extension, and without it. */
final class Runner
{
    public const MODES = ['plain' => 4, 'opcache' => 2, 'tracing' => 2, 'preload' => 2, 'server' => 5];
    private const TRACING = [
        'opcache.jit=tracing',
        'opcache.jit_buffer_size=16M',
        'opcache.jit_hot_loop=2',
        'opcache.jit_hot_func=2',
        'opcache.jit_hot_side_exit=2',
    ];

    private $servers = [];
    /** What the servers may have cached: a file's hash, by its path and time. */
    private $served = [];

    public function __construct(private $sandbox, private $serverHasJit)
    {
    }

    /** Gives the lazy output, and the eager one. */
    public function run($script, $mode)
    {
        if ($mode === 'server') {
            $this->showChangesToOpcache();
            $start = fn ($isLazy) => new Server($this->php($mode, $isLazy), $this->sandbox->root);
            $this->servers = $this->servers ?: array_map($start, [true, false]);
            return array_map(fn ($server) => $server->request($script), $this->servers);
        }
        return array_map(function ($isLazy) use ($script, $mode) {
            $command = ['timeout', '20', ...$this->php($mode, $isLazy), $script];
            [$status, $output] = Sandbox::execute($command, $this->sandbox->root);
            return $status === 0 ? $output : "{$output}[status $status]";
        }, [true, false]);
    }

    public function stopServers()
    {
        $this->servers = $this->served = [];
    }

    public function php($mode, $isLazy)
    {
        $php = getenv('TEST_PHP');
        $opcache = [...Sandbox::opcache(), 'opcache.memory_consumption=32'];
        $user = posix_getpwuid(posix_geteuid())['name'];
        $settings = [
            "extension_dir=$php/ext",
            'extension=ctype',
            ...($isLazy ? ["extension=$php/function_autoload.so"] : []),
            'error_reporting=-1',
            'display_errors=1',
            'html_errors=0',
            ...match ($mode) {
                'plain' => [],
                'opcache' => $opcache,
                'tracing' => [...$opcache, ...self::TRACING],
                'preload' => [...$opcache, 'opcache.preload=preload.php', "opcache.preload_user=$user"],
                'server' => [...$opcache, 'opcache.revalidate_freq=0', ...($this->serverHasJit ? self::TRACING : [])],
            },
        ];
        return ["$php/bin/php", '-n', ...array_map(fn ($setting) => "-d$setting", $settings)];
    }

    /**
     * Opcache compares whole seconds, so it would miss a second edit within one, and each server would run the
     * version that it happened to compile first. Such a file gets a later time, as if its author had been slower.
     */
    private function showChangesToOpcache()
    {
        clearstatcache(true);
        $folders = '{' . $this->sandbox->root . ',' . dirname($this->sandbox->root) . '/module}';
        foreach (glob("$folders/{,src/,vendor/composer/,vendor/*/*/{,src/}}*.php", GLOB_BRACE) as $file) {
            if (str_contains($file, '/function-autoload/')) {
                continue;
            }
            $hash = md5_file($file);
            $time = filemtime($file);
            while (($this->served[$file][$time] ??= $hash) !== $hash) {
                touch($file, ++$time);
            }
        }
    }
}
