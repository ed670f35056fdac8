<?php

namespace Tests;

/** Serves each request of a History from a fork of one command-line parent. A dead worker is a RuntimeException. */
final class ForkedWorkers
{
    public const FORKS = true;

    private $process;
    private $pipes;

    public function __construct($directory, $settings, $withExtension, $inherited)
    {
        $command = [...php_command($settings, 'php', $withExtension), "$directory/parent.php", ...$inherited];
        $this->process = proc_open($command, [['pipe', 'r'], ['pipe', 'w'], ['redirect', 1]], $this->pipes);
    }

    public function __destruct()
    {
        array_map(fclose(...), $this->pipes);
        proc_close($this->process);
    }

    /** Takes [worker => [script, query string]], and gives [worker => reply]. */
    public function serve($requests)
    {
        @fwrite($this->pipes[0], json_encode(array_values($requests)) . "\n");
        $line = (string) fgets($this->pipes[1]);
        $results = json_decode($line);
        if (!is_array($results)) {
            throw new \RuntimeException("the parent died, or a process complained: $line");
        }
        if ($signals = array_filter(array_column($results, 1))) {
            throw new \RuntimeException('a worker died of signal ' . reset($signals));
        }
        return array_combine(array_keys($requests), array_column($results, 0));
    }

    /** The parent has to be alive at the end. */
    public function finish()
    {
        $this->serve([]);
    }
}
