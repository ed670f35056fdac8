<?php

const MODES = [
    'plain' => [],
    'opcache' => ['opcache.jit' => 'disable'],
    'tracing' => ['opcache.jit' => 'tracing'],
    'function' => ['opcache.jit' => 'function'],
];

/** The command for one of this PHP's programs. Any opcache setting turns opcache on. */
function php_command($settings = [], $program = 'php', $withExtension = true)
{
    // A PHP that conda has moved pads its paths.
    $directory = rtrim(ini_get('extension_dir'), "\0");
    $lines = ["extension_dir=$directory", 'error_reporting=-1', 'display_errors=1', 'log_errors=0', 'html_errors=0'];
    if (preg_grep('/^opcache\./', array_keys($settings))) {
        $settings += [
            'opcache.enable_cli' => 1,
            'opcache.file_update_protection' => 0,
            'opcache.jit_buffer_size' => '64M',
        ];
        if (is_file("$directory/opcache.so")) {
            $lines[] = 'zend_extension=opcache';
        }
    } else {
        // It is built in from PHP 8.5.
        $lines[] = 'opcache.enable=0';
    }
    if ($withExtension) {
        $lines[] = 'extension=' . getenv('TEST_EXTENSION');
    }
    foreach ($settings as $name => $values) {
        foreach ((array) $values as $value) {
            $lines[] = "$name=$value";
        }
    }
    return [dirname(PHP_BINARY) . "/$program", '-n', ...array_merge(...array_map(fn ($l) => ['-d', $l], $lines))];
}

/** Runs a command. Gives its output and errors, and its status if that is not 0. */
function run($command, $environment = [], $directory = null)
{
    $streams = [['file', '/dev/null', 'r'], ['pipe', 'w'], ['redirect', 1]];
    // The CGI programs take these for a web request.
    $inherited = array_diff_key(getenv(), array_flip(['REQUEST_METHOD', 'SCRIPT_FILENAME', 'PATH_TRANSLATED']));
    $process = proc_open($command, $streams, $pipes, $directory, $environment + $inherited);
    $output = stream_get_contents($pipes[1]);
    $status = proc_close($process);
    return $status === 0 ? $output : "{$output}[status $status]\n";
}

/** Serves a script several times from one process, so that later requests meet cached and compiled code. */
function run_requests($count, $script, $settings, $environment = [], $withExtension = true)
{
    $command = [...php_command($settings, 'php-cgi', $withExtension), '-q', '-T', $count, $script];
    return preg_replace(
        '/^X-Powered-By.*\n|^Content-type.*\n\r\n|\nElapsed time.*\n/m',
        '',
        run($command, $environment)
    );
}

/** A folder that is removed when the test ends, with these files in it. */
function temporary_directory($files = [])
{
    $directory = sys_get_temp_dir() . '/function-autoload-' . bin2hex(random_bytes(6));
    mkdir($directory);
    register_shutdown_function(fn () => register_shutdown_function(fn () => run(['rm', '-rf', $directory])));
    write_files($directory, $files);
    return $directory;
}

function write_files($directory, $files)
{
    foreach ($files as $name => $content) {
        is_dir(dirname("$directory/$name")) || mkdir(dirname("$directory/$name"), recursive: true);
        file_put_contents("$directory/$name", $content);
    }
}

/** Prints one line if the two agree, and else the first lines that differ. */
function compare($label, $expected, $actual)
{
    if ($expected === $actual) {
        echo "$label: same\n";
        return;
    }
    [$expected, $actual] = [explode("\n", $expected), explode("\n", $actual)];
    echo "$label: DIFFERENT\n";
    $lines = array_keys(array_diff_assoc($actual, $expected) + array_diff_key($expected, $actual));
    foreach (array_slice($lines, 0, 5) as $n) {
        echo '  expected ', $expected[$n] ?? 'nothing', "\n  got      ", $actual[$n] ?? 'nothing', "\n";
    }
}
