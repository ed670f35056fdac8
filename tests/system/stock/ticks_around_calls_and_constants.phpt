--TEST--
With no loader, calls and constants leave the count of ticks alone
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => '<?php const STEP = 1; function step($n = STEP) { return $n; }',
    'main.php' => <<<'PHP'
        <?php
        declare(ticks=7);
        namespace App;
        require __DIR__ . '/library.php';
        // Each site meets an empty cache slot once.
        foreach (['step(1)', '\step()', 'STEP', '\STEP', '["step"][$n - $n](1)', 'call_user_func("step", 1)', 'step(...)(1)'] as $k => $use) {
            $path = __DIR__ . "/$k.php";
            $closures = str_repeat("(function (\$n) { \$n += $use; return \$n; })(1);", 50);
            is_file($path) || file_put_contents($path, "<?php declare(ticks=7); namespace App; $closures");
            count_ticks($use, fn () => require $path);
        }
        count_ticks('last', function () { for ($i = $n = 0; $i < 500; $i++) { $n += step() + STEP; } return $n; });
        PHP,
], '/last: \d+ ticks/', ['auto_prepend_file' => __DIR__ . '/../../fixtures/count_ticks.php']);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
