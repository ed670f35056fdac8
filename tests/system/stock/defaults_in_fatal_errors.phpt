--TEST--
With no loader, an incompatible declaration prints its defaults as written
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'parent.php' => <<<'PHP'
        <?php
        namespace App;
        class Base { function run($a = LIMIT, $b = \GLOBAL_LIMIT, $c = Other\LIMIT, $d = self::OWN, $e = LIMIT + 1, $f = [LIMIT], $g = new \ArrayObject(LIMIT), $h = PHP_INT_MAX) {} }
        PHP,
    'main.php' => <<<'PHP'
        <?php
        namespace App;
        require __DIR__ . '/parent.php';
        class Heir extends Base { function run(int $a = OTHER_LIMIT) {} }
        PHP,
], '/Fatal error: Declaration of .*OTHER_LIMIT.*GLOBAL_LIMIT/');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
