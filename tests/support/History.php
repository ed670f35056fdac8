<?php

namespace Tests;

use Random\Engine\Mt19937;
use Random\Randomizer;

/**
 * A seeded life of a HistoryProject on a server: its settings, and a list of steps.
 *
 * - ['start', settings]: a new server, with those settings added.
 * - ['stop']: the end of that server.
 * - ['write', file, edition, isFresh]: opcache does not hold a fresh file, until it is written again.
 * - ['serve', [worker => [script, query]]]: requests that are in flight at once.
 * - ['probe', mustBeCached]: the JIT has to compile a new loop.
 *
 * The first part mixes everything. A quiet part follows, with few traces to spend, more requests than traces, and no
 * edit or reset among them. In the last part, the traces have run out.
 */
final class History
{
    public const WORKERS = 3;

    private const LOWEST_THRESHOLDS = [
        'opcache.jit_hot_loop' => 1,
        'opcache.jit_hot_func' => 1,
        'opcache.jit_hot_return' => 1,
        'opcache.jit_hot_side_exit' => 1,
    ];

    /**
     * Stock PHP can use up its default allowance within a few dozen edits, and a JIT with none left tests little.
     * PHP 8.2 can crash on an edit once the traces have run out, so there the exits do first.
     */
    private const MANY_TRACES = [
        'opcache.jit_max_root_traces' => PHP_VERSION_ID < 80400 ? 65536 : 4096,
        'opcache.jit_max_exit_counters' => PHP_VERSION_ID < 80400 ? 32768 : 65536,
    ];

    public readonly array $settings;
    public readonly bool $preloads;
    public readonly bool $fills;
    /** What a parent includes before it forks. */
    public readonly array $inherited;
    public array $steps = [];

    private Randomizer $random;
    private array $libraries;
    /** The pages and callers that can be compiled again. */
    private array $callers;
    private array $editions = [];
    private array $fresh = [];
    private int $requests = 0;

    public function __construct($seed, $length, private bool $forks)
    {
        $this->random = new Randomizer(new Mt19937(~$seed));
        // By turns, so that a few seeds cover them all.
        $settings = match ($seed % 5) {
            1, 3 => MODES['tracing'],
            2, 4 => MODES['tracing'] + self::LOWEST_THRESHOLDS,
            0 => MODES['function'],
        };
        $this->preloads = $seed % 7 === 4;
        $this->fills = $seed % 3 === 0;
        $loader = $this->pick('by_loader.php', 'by_loader.php', 'by_map.php');
        $inherited = [[$loader, 'callers.php'], [], ['callers.php'], [$loader]][$seed % 4];
        $this->inherited = $forks ? $this->random->shuffleArray($inherited) : [];
        $this->settings = $settings
            + ($this->oneIn(4) ? ['opcache.protect_memory' => 1] : [])
            + ($this->fills ? ['opcache.max_accelerated_files' => 200] : []);

        $this->libraries = array_map(fn ($n) => "library$n.php", range(0, HistoryProject::LIBRARIES - 1));
        $arePinned = $this->preloads || in_array('callers.php', $this->inherited);
        $this->callers = [...HistoryProject::PAGES, ...$arePinned ? [] : HistoryProject::CALLERS];

        $this->mixedPart($length);
        // A fork costs as much as several of php-fpm's requests.
        foreach ($forks ? [$this->pick(...HistoryProject::PAGES)] : HistoryProject::PAGES as $page) {
            $this->quietPart($page, isset($settings['opcache.jit_hot_loop']) ? 200 : 100);
        }
        $this->starvedPart();
    }

    /** The query of a request that includes every library by hand, and knows nothing of the extension. */
    public static function eager($isLate)
    {
        return ['late' => (int) $isLate, 'by' => '', 'eager' => range(0, HistoryProject::LIBRARIES - 1)];
    }

    private function mixedPart($length)
    {
        $this->steps[] = ['start', self::MANY_TRACES];
        for ($events = 0; $this->requests < $length; $events++) {
            if ($events >= 25 || $this->oneIn(20)) {
                $this->reset();
                $events = 0;
            }
            match ($this->random->getInt(0, 12)) {
                0, 1 => $this->edit($this->pick(...$this->libraries)),
                2 => $this->edit($this->pick(...$this->libraries, ...$this->callers, ...$this->callers)),
                3 => $this->touchLibraries(),
                4, 5 => $this->settle(),
                6 => $this->operate(['do' => 'invalidate', 'file' => $this->pick(...$this->libraries)]),
                7 => $this->operate(['do' => 'invalidate', 'file' => $this->pick(...$this->callers)]),
                8 => $this->warm(),
                9 => $this->fills && $this->oneIn(2) ? $this->operate(['do' => 'fill']) : null,
                10, 11 => $this->turnLazy(),
                12 => null,
            };
            $pages = $this->oneIn(2) ? HistoryProject::PAGES : [$this->pick(...HistoryProject::PAGES)];
            $count = $this->oneIn(8) ? $this->random->getInt(15, 50) : $this->random->getInt(1, 6);
            $this->stretch($count, $pages, $this->oneIn(3) ? null : $this->query());
        }
        array_push($this->steps, ['probe', false], ['stop']);
    }

    private function quietPart($page, $traces)
    {
        $this->settle();
        if ($this->oneIn(5)) {
            $this->touchLibraries();
        }
        $this->steps[] = ['start', ['opcache.jit_max_root_traces' => $traces]];
        if ($this->oneIn(2)) {
            $this->warm();
        }
        $pages = [$page];
        $this->stretch($this->random->getInt(1, 6), $pages, self::eager($this->oneIn(8)));
        $count = $this->settings['opcache.jit'] === 'tracing' ? $traces : 10;
        $this->stretch($count, $pages, $this->oneIn(6) ? null : $this->query('lazy'));
        $this->stretch(20, $pages, null);
        array_push($this->steps, ['probe', true], ['stop']);
    }

    private function starvedPart()
    {
        $this->settle();
        $this->steps[] = ['start', ['opcache.jit_max_root_traces' => 100]];
        $this->stretch($this->random->getInt(2, 8), HistoryProject::PAGES, self::eager($this->oneIn(3)));
        if ($this->oneIn(2)) {
            $this->stretch($this->random->getInt(1, 3), HistoryProject::PAGES, null);
        }
        $this->steps[] = ['serve', [['operate.php', ['do' => 'starve']]]];
        $this->stretch(30, HistoryProject::PAGES, null);
        $this->steps[] = ['stop'];
    }

    /** Code is compiled beside eager functions, which change and then become lazy. Chance alone seldom does that. */
    private function turnLazy()
    {
        $this->settle();
        foreach ($this->callers as $file) {
            $this->write($file, false);
        }
        if ($this->oneIn(2)) {
            $this->warm();
        }
        $pages = [$this->pick(...HistoryProject::PAGES)];
        $this->stretch($this->random->getInt(1, 2), $pages, self::eager(false));
        $this->touchLibraries();
        $this->stretch($this->random->getInt(1, 3), $pages, $this->query($this->pick('checked', 'mixed', 'eager')));
        $this->stretch($this->random->getInt(1, 3), $pages, $this->query('lazy'));
    }

    /** Requests with the same query, or with a new one each. */
    private function stretch($count, $pages, $query)
    {
        for ($this->requests += $count; $count > 0; $count -= count($batch)) {
            $batch = [];
            foreach ($this->workers(min($count, $this->pick(1, 1, 2, self::WORKERS))) as $worker) {
                $batch[$worker] = [$this->pick(...$pages), $query ?? $this->query()];
            }
            $this->steps[] = ['serve', $batch];
        }
    }

    private function query($kind = null)
    {
        $eager = self::eager($this->oneIn(3));
        $lazy = ['by' => $this->pick('loader', 'loader', 'map'), 'eager' => []] + $eager;
        return match ($kind ?? $this->pick('eager', 'eager', 'lazy', 'lazy', 'checked', 'mixed')) {
            'eager' => $eager,
            'lazy' => $lazy,
            'checked' => ['check' => $this->oneIn(2) ? $eager['eager'] : $this->some($eager['eager'])] + $lazy,
            'mixed' => ['eager' => $this->some($eager['eager']), 'check' => $this->some([0, 1, 2])] + $lazy,
        };
    }

    private function edit($file)
    {
        $this->editions[$file] = ($this->editions[$file] ?? 0) + 1;
        $this->write($file, $this->oneIn(2));
        // If two workers notice the change at once, one may run the old code: opcache takes the time of a script that
        // the other has just discarded, 0, for a preloaded one's.
        $this->invalidateAlone($file);
    }

    private function invalidateAlone($file)
    {
        $this->steps[] = ['serve', [['operate.php', ['do' => 'invalidate', 'file' => $file]]]];
    }

    private function touchLibraries()
    {
        foreach ($this->some($this->libraries) as $file) {
            $this->write($file, true);
        }
    }

    private function settle()
    {
        foreach (array_keys(array_filter($this->fresh)) as $file) {
            $this->write($file, false);
        }
    }

    private function write($file, $isFresh)
    {
        $this->fresh[$file] = $isFresh;
        $this->steps[] = ['write', $file, $this->editions[$file] ?? 0, $isFresh];
    }

    private function warm()
    {
        // Libraries come first, so that the callers are compiled while those functions exist.
        $files = [...$this->libraries, ...$this->callers];
        $files = $this->oneIn(3) ? $this->random->shuffleArray($this->some($files)) : $files;
        $this->operate(['do' => 'warm', 'files' => $files ?: $this->libraries]);
    }

    private function reset()
    {
        $this->steps[] = ['probe', false];
        if ($this->preloads) {
            // A request that overlaps the restart has no opcache, and so declares the preloaded functions again.
            $this->steps[] = ['serve', [['operate.php', ['do' => 'reset']]]];
            $this->invalidateAlone('probe.php');
        } else {
            $this->operate(['do' => 'reset']);
        }
        // Opcache restarts when a request starts, which on the command line takes a new process.
        if ($this->forks) {
            $this->stretch(4, HistoryProject::PAGES, null);
            array_push($this->steps, ['stop'], ['start', self::MANY_TRACES]);
        }
    }

    /** An operator's request, sometimes beside a page's. */
    private function operate($query)
    {
        [$operator, $other] = $this->workers(2);
        $page = $this->oneIn(3) ? [$other => [$this->pick(...HistoryProject::PAGES), $this->query()]] : [];
        $this->requests += count($page);
        $this->steps[] = ['serve', $page + [$operator => ['operate.php', $query]]];
    }

    private function workers($count)
    {
        return array_slice($this->random->shuffleArray(range(0, self::WORKERS - 1)), 0, $count);
    }

    private function some($choices)
    {
        return array_values(array_filter($choices, fn () => $this->oneIn(2)));
    }

    private function oneIn($count)
    {
        return $this->random->getInt(1, $count) === 1;
    }

    private function pick(...$choices)
    {
        return $choices[$this->random->getInt(0, count($choices) - 1)];
    }
}
