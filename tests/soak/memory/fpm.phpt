--TEST--
100,000 php-fpm requests with loads, misses and faults are all right, and the worker does not grow
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';

$script = __DIR__ . '/../../fixtures/soak_request.php';
$endings = ['Error', 'Exception', 'ParseError', 'fatal', 'exited', 'fatal', '', 'fatal'];
$fpm = new Tests\Fpm(MODES['tracing'] + ['fatal_error_backtraces' => 0]);
for ($n = $wrong = 0; $n < 100_000; $n++) {
    if ($n === 5000) {
        [$worker, $warm] = explode(' ', $fpm->get($script, 'status'));
    }
    $reply = $fpm->get($script, "n=$n");
    if ($reply !== 1000 + 4 * $n . ' ' . $endings[$n % 8] && $wrong++ < 5) {
        echo "request $n: $reply\n";
    }
}
[$last, $memory] = explode(' ', $fpm->get($script, 'status'));
echo "wrong replies: $wrong\nsame worker: ", json_encode($last === $worker), "\n";
echo 'growth: ', $memory - $warm < 1024 ? 'under 1 MB' : $memory - $warm . ' kB', "\n";
?>
--EXPECT--
wrong replies: 0
same worker: true
growth: under 1 MB
