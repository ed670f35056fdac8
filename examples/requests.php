<?php

// Prints the reply of each installation of an application, and the time of a warm request. Fails if the replies differ.
// usage: php requests.php PHP-FOLDER URI TITLE=FOLDER...

declare(strict_types=1);

[$php, $uri] = [$argv[1] ?? '', $argv[2] ?? ''];

/** @return array{string, float} the body of the last reply, and the milliseconds of a warm request */
$serve = static function (string $root) use ($php, $uri): array {
    [$cold, $warm] = [5, 40];
    $settings = ['zend_extension=opcache', 'opcache.file_update_protection=0'];
    if (is_dir("$root/vendor/composer/function-autoload")) {
        $settings[] = "extension=$php/function_autoload.so";
    }
    $options = array_map(fn (string $setting): string => "-d$setting", $settings);
    $environment = [
        'PHP_INI_SCAN_DIR' => '/dev/null',
        'REDIRECT_STATUS' => '200',
        'REQUEST_METHOD' => 'GET',
        'HTTP_HOST' => 'localhost',
        'SCRIPT_NAME' => '/index.php',
        'SCRIPT_FILENAME' => "$root/public/index.php",
        'REQUEST_URI' => $uri,
    ];
    $command = ["$php/bin/php-cgi", '-c', "$root/php.ini", ...$options, "-T$cold,$warm"];
    [$pipes, $match, $log] = [[], [], "$root/stderr.log"];
    $process = proc_open($command, [1 => ['pipe', 'w'], 2 => ['file', $log, 'w']], $pipes, null, $environment);
    if ($process === false || !isset($pipes[1])) {
        throw new RuntimeException("cannot run $php/bin/php-cgi");
    }
    $output = (string) stream_get_contents($pipes[1]) . (string) file_get_contents($log);
    $hasFailed = proc_close($process) !== 0 || preg_match('/^Status: /m', $output) === 1;
    $last = substr($output, (int) strrpos($output, "\r\n\r\n") + 4);
    if ($hasFailed || preg_match('/^(.*)\nElapsed time: ([\d.]+) sec/s', $last, $match) !== 1) {
        throw new RuntimeException("$uri failed in $root:\n" . substr($output, 0, 2000));
    }
    return [$match[1], floatval($match[2]) * 1000 / $warm];
};

// They take turns, and the fastest round counts, since other work on the machine only ever adds time.
[$replies, $times] = [[], []];
for ($round = 0; $round < 7; $round++) {
    foreach (array_slice($argv, 3) as $argument) {
        [$title, $root] = explode('=', $argument, 2);
        [$reply, $time] = $serve($root);
        $replies[$title] = $reply;
        $times[$title] = min($time, $times[$title] ?? INF);
    }
}
foreach ($replies as $title => $reply) {
    printf("%-20s %s  warm request: %5.3f ms\n", $title, $reply, $times[$title] ?? NAN);
}
if (count(array_unique($replies)) !== 1) {
    throw new RuntimeException('The replies differ.');
}
