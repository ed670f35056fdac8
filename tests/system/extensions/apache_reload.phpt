--TEST--
Apache's mod_php survives graceful reloads
--EXTENSIONS--
posix
--SKIPIF--
<?php

if (!is_file(dirname(PHP_BINARY) . '/apache2')) {
    echo 'skip Apache is installed for PHP 8.2 alone';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$modules = dirname(PHP_BINARY) . '/../root/usr/lib/apache2/modules';
$listener = stream_socket_server('tcp://127.0.0.1:0');
$address = stream_socket_get_name($listener, false);
fclose($listener);
$directory = temporary_directory([
    'index.php' => file_get_contents(__DIR__ . '/../../fixtures/beside_others.php') . 'echo getmypid();',
    'lazy_one.php' => file_get_contents(__DIR__ . '/../../fixtures/lazy_one.php'),
    'php.ini' => implode("\n", preg_grep('/=/', php_command(MODES['tracing']))),
]);
file_put_contents("$directory/httpd.conf", <<<CONF
    LoadModule mpm_prefork_module $modules/mod_mpm_prefork.so
    LoadModule authz_core_module $modules/mod_authz_core.so
    LoadModule php_module $modules/libphp8.2.so
    ServerName localhost
    Listen $address
    User nobody
    Group nogroup
    StartServers 1
    MaxRequestWorkers 1
    PidFile $directory/pid
    ErrorLog $directory/log
    DocumentRoot $directory
    PHPIniDir $directory
    SetHandler application/x-httpd-php
    CONF);
// Apache signals its whole process group when it stops.
$command = ['setsid', dirname(PHP_BINARY) . '/apache2', '-d', $directory, '-f', 'httpd.conf', '-D', 'FOREGROUND'];
$apache = proc_open($command, [], $pipes);
for ($round = 1, $worker = null; $round <= 3; $round++) {
    // Until a worker of the new generation answers.
    for ($tries = 0, $old = $worker; $worker === $old && $tries < 1000; $tries++, usleep(20_000)) {
        $lines = explode("\n", (string) @file_get_contents("http://$address/index.php"));
        $worker = $lines[2] ?? $old;
    }
    echo $worker === $old ? 'no new worker' : $lines[0], "\n";
    proc_terminate($apache, 10);
}
proc_terminate($apache);
proc_close($apache);
echo implode(preg_grep('/signal|PHP (Warning|Fatal)/', file("$directory/log")));
?>
--EXPECT--
direct dynamic dynamic_temporary parameter mapped inlined called called_array
direct dynamic dynamic_temporary parameter mapped inlined called called_array
direct dynamic dynamic_temporary parameter mapped inlined called called_array
