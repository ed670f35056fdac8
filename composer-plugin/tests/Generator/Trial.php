<?php

namespace FunctionAutoload\Composer\Tests\Generator;

use FunctionAutoload\Composer\Tests\Sandbox;

/** One seed: a project is installed, and then changed and run by turns. */
final class Trial
{
    private const ACTIONS = 24;
    private const RUNS_FOR_EACH_ACTION = 4;

    private $dice;
    private $sandbox;
    private $runner;
    private $actions;
    private $scripts;
    private $entries = [];
    private $history = [];

    public function __construct(private $seed)
    {
        $this->dice = $dice = new Dice($seed);
        $this->sandbox = new Sandbox();
        $this->runner = new Runner($this->sandbox, $dice->chance(30));
        $names = new Names($dice);
        $uses = new Uses($dice, $names, $dice->pick([10, 30, 70]));
        $declarations = new Declarations($dice, $names, $uses, $dice->pick([5, 15, 40]));
        $author = new Author($dice, $names, $uses, $declarations);
        $project = new Project($this->sandbox, '.', $author->package('test/application'), true);
        $this->actions = new Actions($dice, $names, $declarations, $author, $this->sandbox, $project, $this->runner);
        $this->scripts = new Scripts($dice, $names, $uses, $declarations, $project);
    }

    /** Yields each run's outcome, while the project is still as that run found it. */
    public function outcomes()
    {
        $this->sandbox->write(['support.php' => file_get_contents(__DIR__ . '/support.php')]);
        for ($step = 0; $step <= self::ACTIONS; $step++) {
            $this->history[] = $step === 0 ? $this->actions->install() : $this->actions->any();
            for ($run = 0; $run < self::RUNS_FOR_EACH_ACTION; $run++) {
                yield $this->run($this->dice->weighted(Runner::MODES));
            }
        }
    }

    public function report($outcome)
    {
        return implode("\n", [
            "Seed $this->seed differs. To see it again: TEST_FIRST_SEED=$this->seed TEST_SEEDS=1 TEST_KEEP=folder",
            ...$this->history,
            'The last run, in ' . basename($this->sandbox->root) . ':',
            implode(' ', $this->runner->php($outcome->mode, true)) . " $outcome->script",
            "--- eager\n$outcome->eager",
            "--- lazy\n$outcome->lazy",
        ]);
    }

    /** Copies the project with its module and its packages' sources. */
    public function keep($folder)
    {
        is_dir($folder) || mkdir($folder, recursive: true);
        Sandbox::execute(['cp', '-aT', dirname($this->sandbox->root), "$folder/$this->seed"]);
    }

    private function run($mode)
    {
        // A server must also get scripts that it has cached from before a change.
        if ($mode === 'server' && $this->entries && $this->dice->chance(50)) {
            $script = $this->dice->pick(array_slice($this->entries, -6));
        } else {
            $this->entries[] = $script = 'main' . count($this->entries) . '.php';
            $this->sandbox->write([$script => $this->scripts->entry($this->actions->module)]);
        }
        if ($mode === 'preload') {
            $this->sandbox->write(['preload.php' => $this->scripts->preload()]);
        }
        $this->history[] = "    run $script ($mode)";
        return new Outcome($script, $mode, ...$this->runner->run($script, $mode));
    }
}
