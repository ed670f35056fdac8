--TEST--
With no loader, or one that declines, every failure is stock PHP's to the byte
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$script = __DIR__ . '/../../fixtures/failing_sites.php';
foreach (MODES as $mode => $settings) {
    $stock = run([...php_command($settings, withExtension: false), $script]);
    echo substr_count($stock, 'Stack trace:') >= 27 ? '' : $stock;
    compare("$mode, no loader", $stock, run([...php_command($settings), $script]));
    compare("$mode, declining", $stock, run([...php_command($settings), $script], ['WITH_LOADER' => 1]));
}
?>
--EXPECT--
plain, no loader: same
plain, declining: same
opcache, no loader: same
opcache, declining: same
tracing, no loader: same
tracing, declining: same
function, no loader: same
function, declining: same
