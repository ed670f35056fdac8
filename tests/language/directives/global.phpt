--TEST--
Under 'global' an unqualified name means the global one, in every place, unless it is imported
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

eval('namespace App; function which() { return "own"; } const WHICH = "own";
    namespace Other; function which() { return "imported"; } const WHICH = "imported";');
eval('function which() { return "global"; } const WHICH = "global";');
$body = <<<'PHP'
    #[Mark(WHICH)]
    enum E: string { case A = WHICH; }
    class C { const K = WHICH; public $p = WHICH; static function d($x = WHICH) { static $s = WHICH; return "$x $s"; } }
    echo \implode(' ', [which(), which(...)(), WHICH, (fn () => which())(), (function () { return WHICH; })(), C::K,
        (new C())->p, C::d(), E::A->value, (new \ReflectionClass(E::class))->getAttributes()[0]->getArguments()[0],
        \json_encode([true, FALSE, Null]), namespace\WHICH, \which(), eval('namespace App; return which();')]), "\n";
    PHP;
$cases = [
    'declare(function_and_const_lookup="global"); namespace App;',
    'declare(strict_types=1); DECLARE(ticks=1, Function_And_Const_Lookup="global"); namespace App;
        use Other\{function WHICH, const WHICH};',
    'declare(function_and_const_lookup="global"); namespace Before; use function Other\which; namespace App;',
    'declare(function_and_const_lookup="default"); namespace App;',
    'declare(strict_namespace=1); namespace App;',
    'declare(strict_namespace=1); namespace App; use function Other\which; use const WHICH;',
];
foreach ($cases as $number => $head) {
    eval($head . preg_replace('/\b[CE]\b/', "\${0}$number", $body));
}
eval('declare(function_and_const_lookup="global"); namespace App { use function App\f; use const App\K;
    const K = 3; function f($n) { return $n ? $n * f($n - 1) : 1; } echo f(K), " ", stdClass::class, "\n"; }
    namespace { function plain() {} const PLAIN = 1; }');
?>
--EXPECT--
global global global global global global global global global global global [true,false,null] own global own
imported imported imported imported imported imported imported imported imported imported imported [true,false,null] own global own
global global global global global global global global global global global [true,false,null] own global own
own own own own own own own own own own own [true,false,null] own global own
own own own own own own own own own own own [true,false,null] own global own
imported imported global imported global global global global global global global [true,false,null] own global own
6 App\stdClass
