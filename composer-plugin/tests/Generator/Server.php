<?php

namespace FunctionAutoload\Composer\Tests\Generator;

use PHPUnit\Framework\Assert;

/** PHP's built-in web server, as a process that serves many requests from one opcache. */
final class Server
{
    private $process;
    private $log;
    private $address;

    public function __construct($php, $root)
    {
        $this->log = tmpfile();
        $streams = [['file', '/dev/null', 'r'], $this->log, $this->log];
        $this->process = proc_open([...$php, '-q', '-S', '127.0.0.1:0'], $streams, $pipes, $root);
        for ($tries = 0; !preg_match('~http://127\.0\.0\.1:\d+(?=\))~', $this->log(), $match); $tries++) {
            $tries < 2000 || Assert::fail("The server did not start:\n{$this->log()}");
            usleep(5000);
        }
        $this->address = $match[0];
    }

    public function __destruct()
    {
        proc_terminate($this->process, 9);
        proc_close($this->process);
    }

    public function request($script)
    {
        $context = stream_context_create(['http' => ['ignore_errors' => true, 'timeout' => 20]]);
        $reply = @file_get_contents("$this->address/$script", context: $context);
        return $reply === false ? "[no reply]\n{$this->log()}" : $reply;
    }

    private function log()
    {
        return file_get_contents(stream_get_meta_data($this->log)['uri']);
    }
}
