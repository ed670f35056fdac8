<?php

namespace Tests;

/** A php-fpm with one worker on a unix socket, and a FastCGI client for it. */
final class Fpm
{
    private $process;
    private $directory;
    private $connection;

    public function __construct($settings, $withExtension = true, $command = null, $pool = '')
    {
        $this->directory = $directory = temporary_directory();
        file_put_contents("$directory/fpm.conf", <<<CONF
            error_log = $directory/log
            [pool]
            listen = $directory/socket
            pm = static
            pm.max_children = 1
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
        while (!$this->connection = @stream_socket_client("unix://$directory/socket")) {
            if (!proc_get_status($this->process)['running']) {
                throw new \RuntimeException('php-fpm did not start: ' . file_get_contents("$directory/output"));
            }
            usleep(10_000);
        }
    }

    public function __destruct()
    {
        fclose($this->connection);
        proc_terminate($this->process);
        proc_close($this->process);
    }

    /** The body of the reply. */
    public function get($script, $query = '')
    {
        $parameters = '';
        $request = ['REQUEST_METHOD' => 'GET', 'SCRIPT_FILENAME' => realpath($script), 'QUERY_STRING' => $query];
        foreach ($request as $key => $value) {
            $parameters .= pack('CN', strlen($key), strlen($value) | 1 << 31) . $key . $value;
        }
        $record = fn ($type, $data) => pack('CCnnxx', 1, $type, 1, strlen($data)) . $data;
        // BEGIN_REQUEST as a responder that keeps the connection, PARAMS, and an empty STDIN.
        $records = [$record(1, pack('nCx5', 1, 1)), $record(4, $parameters), $record(4, ''), $record(5, '')];
        fwrite($this->connection, implode($records));

        for ($reply = '', $type = 0; $type !== 3;) {
            $header = stream_get_contents($this->connection, 8);
            if (strlen($header) < 8) {
                throw new \RuntimeException('the worker died: ' . file_get_contents("$this->directory/log"));
            }
            ['type' => $type, 'size' => $size, 'pad' => $pad] = unpack('x/Ctype/x2/nsize/Cpad', $header);
            $data = $size + $pad ? stream_get_contents($this->connection, $size + $pad) : '';
            $reply .= $type === 6 ? substr($data, 0, $size) : '';
        }
        return explode("\r\n\r\n", $reply, 2)[1];
    }
}
