--TEST--
With no loader, a caught miss leaves the count of ticks alone
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'main.php' => <<<'PHP'
        <?php
        declare(ticks=7);
        function with_default($n = ABSENT) { return $n; }
        $misses = [
            'constant' => fn () => ABSENT,
            'default' => fn () => with_default(),
            'call' => fn () => absent(),
            'last' => fn ($names) => $names[0](),
        ];
        foreach ($misses as $label => $miss) {
            count_ticks($label, function () use ($miss) {
                for ($i = $n = 0; $i < 300; $i++) { try { $miss(['absent']); } catch (Error) { $n++; } }
                return $n;
            });
        }
        PHP,
], '/last: \d+ ticks/', ['auto_prepend_file' => __DIR__ . '/../../fixtures/count_ticks.php']);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
