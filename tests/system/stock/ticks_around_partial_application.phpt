--TEST--
With no loader, partial application leaves the count of ticks alone
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80600) {
    echo 'skip needs partial application';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'main.php' => <<<'PHP'
        <?php
        declare(ticks=7);
        function apply(callable $callback, $value) { return $callback($value); }
        count_ticks('last', function () { for ($i = 0; $i < 300; $i++) { $partial = apply('abs', ?); $n = $partial($i); } });
        PHP,
], '/last: \d+ ticks/', ['auto_prepend_file' => __DIR__ . '/../../fixtures/count_ticks.php']);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
