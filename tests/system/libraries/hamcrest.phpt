--TEST--
Debian's Hamcrest works behind a loader, under the CLI and under php-fpm with opcache
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';

$script = __DIR__ . '/../../fixtures/hamcrest.php';
$cli = run([...php_command(), $script]);
echo $cli;
foreach (['opcache', 'tracing'] as $mode) {
    $fpm = new Tests\Fpm(MODES[$mode]);
    compare("php-fpm, $mode", str_repeat($cli, 5), implode(array_map(fn () => $fpm->get($script), range(1, 5))));
}
?>
--EXPECT--
included at the start: false
Expected: (a string starting with "eager" or a string starting with "early")
     but: was "lazy"
php-fpm, opcache: same
php-fpm, tracing: same
