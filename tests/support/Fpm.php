<?php

namespace Tests;

/** A php-fpm on a unix socket, and a FastCGI client that keeps one connection to each worker. */
final class Fpm
{
    private $process;
    private $directory;
    private $connections = [];

    public function __construct($settings, $withExtension = true, $command = null, $pool = '', $workers = 1)
    {
        $this->directory = $directory = temporary_directory();
        file_put_contents("$directory/fpm.conf", <<<CONF
            error_log = $directory/log
            [pool]
            listen = $directory/socket
            pm = static
            pm.max_children = $workers
            catch_workers_output = yes
            $pool
            CONF);
        $command = [
            ...$command ?? php_command($settings, 'php-fpm', $withExtension),
            '-F',
            '-R',
            '-y',
            "$directory/fpm.conf",
        ];
        $output = ['file', "$directory/output", 'a'];
        $this->process = proc_open($command, [['file', '/dev/null', 'r'], $output, $output], $pipes);
        while (!$this->connections[0] = @stream_socket_client("unix://$directory/socket")) {
            if (!proc_get_status($this->process)['running']) {
                throw new \RuntimeException('php-fpm did not start: ' . file_get_contents("$directory/output"));
            }
            usleep(10_000);
        }
        // A worker serves no other connection until its own is closed.
        while (count($this->connections) < $workers) {
            $this->connections[] = stream_socket_client("unix://$directory/socket");
        }
    }

    public function __destruct()
    {
        array_map(fclose(...), $this->connections);
        proc_terminate($this->process);
        proc_close($this->process);
    }

    /** The body of the reply. */
    public function get($script, $query = '')
    {
        $this->send(0, $script, $query);
        return $this->receive(0);
    }

    /** Starts a request on one worker, and does not wait for it. */
    public function send($worker, $script, $query = '')
    {
        $parameters = '';
        $request = ['REQUEST_METHOD' => 'GET', 'SCRIPT_FILENAME' => realpath($script), 'QUERY_STRING' => $query];
        foreach ($request as $key => $value) {
            $parameters .= pack('CN', strlen($key), strlen($value) | 1 << 31) . $key . $value;
        }
        $record = fn ($type, $data) => pack('CCnnxx', 1, $type, 1, strlen($data)) . $data;
        // BEGIN_REQUEST as a responder that keeps the connection, PARAMS, and an empty STDIN.
        $records = [$record(1, pack('nCx5', 1, 1)), $record(4, $parameters), $record(4, ''), $record(5, '')];
        // If the worker is dead, receive() says so.
        @fwrite($this->connections[$worker], implode($records));
    }

    /** The body of that worker's reply. */
    public function receive($worker)
    {
        $connection = $this->connections[$worker];
        for ($reply = '', $type = 0; $type !== 3;) {
            $header = @stream_get_contents($connection, 8);
            if (strlen($header) < 8) {
                // The master needs a moment to log the signal.
                usleep(50_000);
                throw new \RuntimeException('the worker died: ' . file_get_contents("$this->directory/log"));
            }
            ['type' => $type, 'size' => $size, 'pad' => $pad] = unpack('x/Ctype/x2/nsize/Cpad', $header);
            $data = $size + $pad ? stream_get_contents($connection, $size + $pad) : '';
            $reply .= $type === 6 ? substr($data, 0, $size) : '';
        }
        return explode("\r\n\r\n", $reply, 2)[1];
    }
}
