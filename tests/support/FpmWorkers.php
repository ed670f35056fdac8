<?php

namespace Tests;

/** Serves the requests of a History from a php-fpm. A dead worker is a RuntimeException. */
final class FpmWorkers
{
    public const FORKS = false;

    private Fpm $fpm;
    private array $pids;

    public function __construct(private $directory, $settings, $withExtension)
    {
        $this->fpm = new Fpm($settings + ['max_execution_time' => 20], $withExtension, workers: History::WORKERS);
        $this->pids = $this->pids();
        if (count(array_unique(array_filter($this->pids, is_numeric(...)))) !== History::WORKERS) {
            throw new \LogicException('the connections do not each have a worker: ' . json_encode($this->pids));
        }
    }

    /** Takes [worker => [script, query string]], and gives [worker => reply]. */
    public function serve($requests)
    {
        foreach ($requests as $worker => [$script, $query]) {
            $this->fpm->send($worker, "$this->directory/$script", $query);
        }
        $workers = array_keys($requests);
        return array_combine($workers, array_map($this->fpm->receive(...), $workers));
    }

    /** A worker can die after its last reply. */
    public function finish()
    {
        if ($this->pids() !== $this->pids) {
            throw new \RuntimeException('a worker was replaced');
        }
    }

    private function pids()
    {
        return $this->serve(array_fill(0, History::WORKERS, ['operate.php', 'do=identify']));
    }
}
