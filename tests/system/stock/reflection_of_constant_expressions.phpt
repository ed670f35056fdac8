--TEST--
With no loader, Reflection shows every constant expression as written
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'constants.php' => <<<'PHP'
        <?php
        namespace App { const LIMIT = 5; } namespace App\Other { const INNER = 7; } namespace { const OUTER = 3; }
        PHP,
    'declarations.php' => <<<'PHP'
        <?php
        namespace App;
        const TOP = LIMIT * 2;
        #[Tag(LIMIT, named: [\OUTER => Other\INNER])]
        function subject(
            #[Tag(LIMIT)] $plain = LIMIT, $global = \OUTER, $fallback = OUTER, $qualified = Other\INNER, $builtin = PHP_INT_SIZE,
            $own = TOP, $absent = ABSENT, $sum = LIMIT + OUTER, $choice = LIMIT ? OUTER : ABSENT, $list = [LIMIT, ...[OUTER]],
            $item = [1, 2, 3, 4][OUTER], $object = new Tag(LIMIT), $member = Holder::SIZE, $case = Level::Low->value,
        ) { static $count = LIMIT; }
        #[\Attribute]
        class Tag { function __construct(public $value = OUTER, $named = null) {} }
        trait Shared { public $shared = LIMIT; function shared($n = OUTER) {} }
        #[Tag(OUTER)]
        class Holder {
            use Shared;
            #[Tag(LIMIT)] const SIZE = LIMIT + 1;
            #[Tag(LIMIT)] public $property = [LIMIT];
            public static int $typed = OUTER;
            function __construct(public $promoted = LIMIT) {}
        }
        enum Level: int { case Low = OUTER; }
        PHP,
    'main.php' => <<<'PHP'
        <?php
        require __DIR__ . '/constants.php';
        require __DIR__ . '/declarations.php';
        function show($reflector, ...$methods) {
            foreach ($methods as $method) {
                try { echo "$method: ", print_r($reflector->$method(), true), "\n"; } catch (Throwable $thrown) { echo "$thrown\n"; }
            }
            foreach (method_exists($reflector, 'getAttributes') ? $reflector->getAttributes() : [] as $attribute) {
                show($attribute, '__toString', 'getArguments', 'newInstance');
            }
        }
        // The second round meets what the first has evaluated.
        foreach ([1, 2] as $round) {
            foreach (['App\subject', fn ($n = App\LIMIT) => $n] as $function) {
                show($function = new ReflectionFunction($function), '__toString', 'getStaticVariables');
                foreach ($function->getParameters() as $parameter) {
                    show($parameter, '__toString', 'isDefaultValueConstant', 'getDefaultValueConstantName', 'getDefaultValue');
                }
            }
            $class = new ReflectionClass(App\Holder::class);
            array_map(fn ($property) => show($property, '__toString', 'getDefaultValue'), $class->getProperties());
            array_map(fn ($method) => show($method, '__toString'), $class->getMethods());
            array_map(fn ($constant) => show($constant, '__toString', 'getValue'), $class->getReflectionConstants());
            show($class, '__toString', 'getDefaultProperties', 'getStaticProperties', 'getConstants', 'newInstance');
            show(new ReflectionEnumBackedCase(App\Level::class, 'Low'), '__toString', 'getBackingValue');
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
