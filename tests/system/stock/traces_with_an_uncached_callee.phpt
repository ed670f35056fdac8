--TEST--
With no loader, a loop whose callee opcache does not hold gets the traces that it has on stock PHP
--SKIPIF--
<?php

require __DIR__ . '/../../support/helpers.php';

if ((PHP_VERSION_ID < 80429 || PHP_VERSION_ID >= 80500) && !is_patched()) {
    echo 'skip this JIT can safely be kept from building on such a callee only by dropping the trace';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';
require __DIR__ . '/../../support/process.php';

$callee = 'function callee($n) { return $n & 3; }';
$directory = temporary_directory(['excluded.php' => "<?php $callee"]);
write_files($directory, ['blacklist' => "$directory/excluded.php"]);
// One line for each trace that is compiled.
$settings = ['opcache.jit_debug' => 1 << 14, 'opcache.blacklist_filename' => "$directory/blacklist"] + MODES['tracing'];

foreach (['eval()' => "eval('$callee');", 'blacklisted' => 'require __DIR__ . "/excluded.php";'] as $label => $load) {
    write_files($directory, ['main.php' => "<?php $load" . '
        function loop() { for ($i = $sum = 0; $i < 500; $i++) { $sum += callee($i); } return $sum; }
        echo "sum ", loop(), PHP_EOL;']);
    // In later requests stock PHP adds a side trace, since the callee is at another address.
    [$stock, $ours] = array_map(
        fn ($withExtension) => run_requests(1, "$directory/main.php", $settings, withExtension: $withExtension),
        [false, true]
    );
    echo str_contains($stock, 'TRACE 1 compiled') ? '' : "stock PHP: $stock\n";
    // On PHP 8.4 the loop's trace ends before the call's arguments, so none starts at the return.
    $atReturn = !is_patched() ? "---- TRACE 2 compiled\n\n" : '';
    compare($label, str_replace($atReturn, '', $stock), $ours);
}
?>
--EXPECT--
eval(): same
blacklisted: same
