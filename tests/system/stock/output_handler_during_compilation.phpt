--TEST--
With no loader, an output handler can use constant expressions while the compiler prints a deprecation
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => '<?php const OPEN = 1, CLOSE = 2;',
    'deprecated.php' => '<?php function legacy($optional = 0, $required) {}',
    'main.php' => <<<'PHP'
        <?php
        require __DIR__ . '/library.php';
        class Frame { const END = CLOSE; public $start = OPEN; }
        function wrap($chunk, $open = OPEN) {
            static $close = CLOSE;
            return "[$open $chunk $close " . (new Frame())->start . Frame::END . "]\n";
        }
        ob_start(fn ($chunk) => wrap($chunk), 1);
        require __DIR__ . '/deprecated.php';
        echo 'finished';
        PHP,
], '/\[1 \s*Deprecated.*\[1 finished 2 12\]/s');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
