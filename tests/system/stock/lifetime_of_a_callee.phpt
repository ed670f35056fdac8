--TEST--
With no loader, a callee in a temporary is destroyed when stock PHP destroys it
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'main.php' => <<<'PHP'
        <?php
        class Callee {
            function __construct(private $throws = false) {}
            function __invoke() { echo "called\n"; }
            static function run() { echo "called statically\n"; }
            function __destruct() { echo "destroyed\n"; $this->throws && throw new Exception('from the destructor'); }
        }
        function argument() { echo "argument\n"; }
        function make($throws) { return new Callee($throws); }
        function pair($throws, $method) { return [new Callee($throws), $method]; }
        function enclose($throws) { $held = new Callee($throws); return function () use ($held) { echo "closure\n"; }; }
        $steps = [
            fn ($throws) => make($throws)(argument()),
            fn ($throws) => enclose($throws)(argument()),
            fn ($throws) => pair($throws, '__invoke')(argument()),
            fn ($throws) => pair($throws, 'absent')(argument()),
            fn ($throws) => pair($throws, 'run')(argument()),
        ];
        for ($round = 0; $round < 8; $round++) {
            foreach ($steps as $step) {
                try { $step($round % 4 === 3); } catch (Throwable $thrown) { echo "$thrown\n"; }
                unset($thrown);
                echo "next\n";
            }
        }
        echo 'finished';
        PHP,
], '/finished/');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
