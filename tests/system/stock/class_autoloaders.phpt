--TEST--
With no loader, class autoloaders are asked for the classes of stock PHP and no others
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'constants.php' => '<?php const KNOWN = 1;',
    'main.php' => <<<'PHP'
        <?php
        namespace App;
        require __DIR__ . '/constants.php';
        function __report($class) { echo "asked for $class\n"; }
        spl_autoload_register('App\__report');
        spl_autoload_register(fn ($class) => __report("$class first"), prepend: true);
        class Known { const VALUE = KNOWN; public $property = KNOWN; }
        class Unknown { const VALUE = ABSENT; }
        class UnknownProperty { public static $property = \ABSENT; }
        enum Level: int { case Low = KNOWN; }
        #[Tag(ABSENT)]
        function subject($known = KNOWN, $absent = ABSENT) {}
        $steps = [
            fn () => [Known::VALUE, new Known(), Level::from(1), subject(absent: 1), defined('ABSENT')],
            fn () => Unknown::VALUE, fn () => UnknownProperty::$property, fn () => subject(), fn () => ABSENT, fn () => absent(),
            fn () => (new \ReflectionFunction('App\subject'))->getAttributes()[0]->getArguments(),
            fn ($n = KNOWN + Missing::VALUE) => $n, fn () => defined('Missing::VALUE'),
        ];
        foreach ($steps as $step) {
            try { echo json_encode($step()), "\n"; } catch (\Error $error) { echo $error->getMessage(), "\n"; }
        }
        echo count(spl_autoload_functions()), ' autoloaders';
        PHP,
], '/asked for App.Missing.*2 autoloaders/s');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
