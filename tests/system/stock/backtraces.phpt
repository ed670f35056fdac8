--TEST--
With no loader, backtraces have the frames and lines of stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => <<<'PHP'
        <?php
        const LIMIT = 1;
        function trace(...$arguments) { debug_print_backtrace(); return 1; }
        PHP,
    'main.php' => <<<'PHP'
        <?php
        namespace App;
        require __DIR__ . '/library.php';
        set_error_handler(fn () => trace());
        spl_autoload_register(fn () => trace());
        class Traced { function __construct($n = LIMIT) { trace(); } function __invoke() {} function __destruct() { trace(); } }
        class Broken { const VALUE =
            ABSENT; }
        class BrokenProperty { public $value = [LIMIT,
            ABSENT]; }
        function absent_default($n =
            ABSENT) {}
        function object_default($object = new Traced(LIMIT)) {}
        function class_default($n = LIMIT + Missing::VALUE) {}
        function warning_default($n = [LIMIT => 1][LIMIT + 1]) {}
        function absent_static() { static $n = ABSENT; }
        function generator($n = LIMIT) { yield trace($n, LIMIT); yield ABSENT; }
        $steps = [
            fn () => absent_default(), fn () => object_default(), fn () => class_default(), fn () => warning_default(),
            fn () => absent_static(), fn () => Broken::VALUE, fn () => new BrokenProperty(), fn () => [...generator()],
            fn () => array_map('trace', [LIMIT]), fn () => usort($GLOBALS['pair'], 'absent'), fn () => constant('ABSENT'),
            fn () => trace(LIMIT,
                absent(
                    ABSENT)),
            fn () => [new Traced(), '__invoke'](trace()), fn () => [new Traced(), 'absent'](trace()),
            fn ($names) => $names[0](), fn ($names) => $names[1](), fn ($names) => "$names[0]::method"(),
            fn () => (new \Fiber(fn () => absent_default()))->start(),
        ];
        $pair = [1, 2];
        foreach ([...$steps, ...$steps, ...$steps] as $step) {
            try { $step(['absent']); } catch (\Error $error) { echo "$error\n"; }
        }
        echo 'finished';
        PHP,
], '/Stack trace.*finished/s', ['zend.exception_ignore_args' => 0]);
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
