--TEST--
With no loader, name(...) in a constant expression looks and fails as on stock PHP
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80500) {
    echo 'skip needs callables in constant expressions';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => '<?php function helper() { return 1; }',
    'main.php' => <<<'PHP'
        <?php
        namespace App;
        require __DIR__ . '/library.php';
        spl_autoload_register(function ($class) { echo "asked for class $class\n"; });
        set_error_handler(function ($level, $message) { echo "handled: $message\n"; });
        #[Tag(helper(...), [absent(...)])]
        function subject($plain = helper(...), $list = [\helper(...)], $builtin = strlen(...), $absent = absent(...)) {}
        class Holder {
            #[Tag(helper(...))] const CALLBACK = helper(...);
            public $property = helper(...);
        }
        class Broken { const CALLBACK = absent(...); }
        $function = new \ReflectionFunction('App\subject');
        $steps = [
            fn () => "$function",
            fn () => "{$function->getAttributes()[0]}",
            fn () => $function->getAttributes()[0]->getArguments(),
            fn () => (string) new \ReflectionProperty(Holder::class, 'property'),
            fn () => (string) new \ReflectionClass(Holder::class),
            fn () => [new Holder(), spl_object_id(Holder::CALLBACK), spl_object_id(new \stdClass())],
            fn () => Broken::CALLBACK,
            fn () => subject(),
            fn () => eval('class Heir extends ArrayObject { function count($callback = helper(...)) {} }'),
        ];
        foreach ($function->getParameters() as $parameter) {
            array_push($steps, $parameter->isDefaultValueConstant(...), $parameter->getDefaultValue(...));
        }
        foreach ($steps as $step) {
            try { echo print_r($step(), true), "\n"; } catch (\Throwable $thrown) { echo "$thrown\n"; }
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
