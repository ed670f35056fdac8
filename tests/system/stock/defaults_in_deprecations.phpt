--TEST--
With no loader, an error handler gets a declaration's defaults as written
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'heir.php' => <<<'PHP'
        <?php
        namespace App;
        class Heir extends \ArrayObject { function count($a = LIMIT, $b = \GLOBAL_LIMIT, $c = Other\LIMIT, $d = self::OWN, $e = LIMIT + 1, $f = [LIMIT], $g = new \ArrayObject(LIMIT), $h = PHP_INT_MAX) {} }
        PHP,
    'main.php' => <<<'PHP'
        <?php
        namespace App;
        set_error_handler(function ($level, $message, $file, $line) { echo "handled: $message at $line\n"; });
        require __DIR__ . '/heir.php';
        eval('class Evaluated extends ArrayObject { function count($mode = MODE) {} }');
        set_error_handler(null);
        @eval('class Silenced extends ArrayObject { function count($mode = MODE) {} }');
        echo error_get_last()['message'], "\n";
        try { assert(false && function ($n = LIMIT) { static $m = LIMIT; }); } catch (\AssertionError $error) { echo $error->getMessage(); }
        PHP,
], '/GLOBAL_LIMIT.*handled: .*Silenced::count\(\$mode = MODE/s');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
