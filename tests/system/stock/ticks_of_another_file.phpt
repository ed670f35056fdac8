--TEST--
With no loader, code that declares no ticks leaves the count of its caller alone
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => '<?php const STEP = 1; function step() { return 1; }',
    'unticked.php' => <<<'PHP'
        <?php
        function check() { return defined('ABSENT'); }
        function fresh_sites() { return new class { function run() { return step() + STEP; } }; }
        function miss() { try { return ABSENT; } catch (Error) { return 0; } }
        PHP,
    'snippet.php' => '<?php return step() + STEP;',
    'main.php' => <<<'PHP'
        <?php
        declare(ticks=7);
        require __DIR__ . '/unticked.php';
        require __DIR__ . '/library.php';
        $works = [
            'defined()' => check(...),
            'a method' => fn () => fresh_sites()->run(),
            'a miss' => miss(...),
            'last' => fn () => require __DIR__ . '/snippet.php',
        ];
        foreach ($works as $label => $work) {
            count_ticks($label, function () use ($work) { for ($i = 0; $i < 300; $i++) { $work(); } });
        }
        PHP,
], '/last: \d+ ticks/', ['auto_prepend_file' => __DIR__ . '/../../fixtures/count_ticks.php']);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
