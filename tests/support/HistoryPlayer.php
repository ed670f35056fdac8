<?php

namespace Tests;

/** Plays a History on one kind of workers, and finds where they depart from the eager interpreter. */
final class HistoryPlayer
{
    public readonly string $directory;
    public array $counts = [];

    private array $editions;
    /** The eager interpreter's pages, by the editions of all files. */
    private array $expected = [];
    private int $writes = 0;
    private int $epoch;
    private array $faults;

    public function __construct(private HistoryProject $project, private History $history, private string $workers)
    {
        $this->directory = realpath(temporary_directory());
        $this->epoch = time();
        $files = $project->fixedFiles($this->directory);
        foreach (glob(__DIR__ . '/../fixtures/history/*') as $fixture) {
            $files[basename($fixture)] = file_get_contents($fixture);
        }
        $files['loops.php'] = '<?php ' . str_repeat('for ($i = $sum = 0; $i < 200; $i++) { $sum += $i; }', 150);
        foreach ($history->fills ? range(1, 230) : [] as $n) {
            $files["filler/$n.php"] = '<?php ';
        }
        array_map($this->write(...), array_keys($files), $files);
    }

    /**
     * The first fault of each kind, by a key that is the same when a control run has that fault too.
     *
     * A control run has no extension, and all its requests are eager.
     * With $keepsLibraries, no library is edited or invalidated.
     */
    public function play($isControl, $keepsLibraries = false)
    {
        $this->faults = [];
        $this->counts = ['requests' => 0, 'probes' => 0];
        foreach ($this->project->editable() as $file) {
            $this->edit($file, 0, false);
        }
        $server = $started = null;
        foreach ($this->history->steps as $n => $step) {
            $started = $step[0] === 'start' ? $n : $started;
            if ($keepsLibraries && preg_match('/("write"|"invalidate","file"):?,?"library/', json_encode($step))) {
                continue;
            }
            try {
                match ($step[0]) {
                    'start' => $server = $this->start($step[1], $isControl),
                    'write' => $this->edit(...array_slice($step, 1)),
                    'serve' => $server && $this->serve($server, $n, $step[1], $isControl),
                    'probe' => $server && $this->probe($server, $n, $step[1]),
                    'stop' => $server?->finish(),
                };
                $server = $step[0] === 'stop' ? null : $server;
            } catch (\RuntimeException $death) {
                // What the worker left in shared memory cannot be trusted, so the history goes on at the next start.
                $server = null;
                $log = preg_replace('/^.*NOTICE.*\n/m', '', $death->getMessage());
                $this->fault("death since step $started", $n, $log);
            }
        }
        return $this->faults;
    }

    /** One step on one line. */
    public function describe($n)
    {
        return "step $n " . json_encode($this->history->steps[$n]);
    }

    private function start($settings, $isControl)
    {
        $settings += $this->history->settings + [
            'opcache.file_update_protection' => 2,
            'opcache.revalidate_freq' => 0,
            'opcache.blacklist_filename' => "$this->directory/blacklist.txt",
        ];
        if ($this->history->preloads) {
            $settings['opcache.preload'] = "$this->directory/preload.php";
            $settings['opcache.preload_user'] = trim(run(['id', '-un']));
        }
        $inherited = array_diff($this->history->inherited, $isControl ? ['by_loader.php', 'by_map.php'] : []);
        return new $this->workers($this->directory, $settings, !$isControl, $inherited);
    }

    private function serve($server, $n, $batch, $isControl)
    {
        $requests = [];
        foreach ($batch as $worker => [$script, $query]) {
            $query = $isControl && isset($query['by']) ? History::eager($query['late']) : $query;
            $requests[$worker] = [$script, http_build_query($query)];
        }
        foreach ($server->serve($requests) as $worker => $reply) {
            $script = $batch[$worker][0];
            $this->counts['requests']++;
            $expected = explode("\n", $script === 'operate.php' ? '' : $this->expected()[$script]);
            $actual = explode("\n", $reply);
            if (count($actual) !== count($expected)) {
                $this->fault("broken $script", $n, "worker $worker said " . strtr($reply, "\n", '|'));
                continue;
            }
            // A key for each line, so that stock PHP's fault in one loop excuses no other loop.
            foreach (array_diff_assoc($expected, $actual) as $line => $text) {
                $this->fault("wrong line $line of $script", $n, "worker $worker said '$actual[$line]', not '$text'");
            }
        }
    }

    private function probe($server, $n, $mustBeCached)
    {
        $this->write('probe.php', file_get_contents("$this->directory/probe.php"));
        [$reply] = $server->serve([['operate.php', 'do=probe']]);
        // The JIT has nothing to work on while the cache is full or waits for its restart.
        if ($reply === 'not cached' && !$mustBeCached) {
            return;
        }
        $this->counts['probes']++;
        if ($reply !== 'compiled') {
            $this->fault("stopped JIT at step $n", $n, "a new hot loop is $reply");
        }
    }

    private function expected()
    {
        return $this->expected[implode(' ', $this->editions)] ??= $this->interpret();
    }

    private function interpret()
    {
        $query = http_build_query(History::eager(false));
        $output = run([...php_command(withExtension: false), "$this->directory/oracle.php", $query]);
        if (!preg_match('/^(([-\d.E+ ]+\n)+\|)+$/', $output)) {
            throw new \LogicException("the project is not valid:\n$output");
        }
        return array_combine(HistoryProject::PAGES, explode('|', $output, -1));
    }

    private function edit($file, $edition, $isFresh)
    {
        $this->editions[$file] = $edition;
        $this->write($file, $this->project->source($file, $edition), $isFresh);
    }

    /** Each write has a time of its own, so far from the present that the clock has no say in what is cached. */
    private function write($file, $content, $isFresh = false)
    {
        write_files($this->directory, [$file => $content]);
        touch("$this->directory/$file", $this->epoch + ($isFresh ? 10 ** 7 : -10 ** 7) + $this->writes++);
    }

    private function fault($key, $n, $detail)
    {
        $this->faults[$key] ??= "{$this->describe($n)}\n    " . trim($detail);
    }
}
