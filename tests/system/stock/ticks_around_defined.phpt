--TEST--
With no loader, defined() leaves the count of ticks alone
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'main.php' => <<<'PHP'
        <?php
        declare(ticks=7);
        define(strtoupper('present'), 1);
        count_ticks('absent, as a value', function () { for ($i = 0; $i < 500; $i++) { $is = defined('ABSENT'); } return $is; });
        count_ticks('absent, in a condition', function () { for ($i = $n = 0; $i < 500; $i++) { if (!defined('ABSENT')) { $n++; } } return $n; });
        count_ticks('present', function () { for ($i = 0; $i < 500; $i++) { $is = defined('PRESENT'); } return $is; });
        count_ticks('last', function () {
            for ($i = 0; $i < 500; $i++) { $is = defined('LATE'); $i === 250 && define('LATE', 1); }
            return $is;
        });
        PHP,
], '/last: \d+ ticks/', ['auto_prepend_file' => __DIR__ . '/../../fixtures/count_ticks.php']);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
