--TEST--
The directives cover property hooks, and calls in constant expressions
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80500) {
    die('skip needs the syntax of PHP 8.5');
}
?>
--FILE--
<?php

eval('namespace App; function which() { return "own"; } const WHICH = "own";');
eval('function which() { return "global"; } const WHICH = "global";');
eval('declare(function_and_const_lookup="global"); namespace App;
    use const App\MARKED;
    #[Mark(WHICH)] const MARKED = which(...);
    class C { const F = static function () { return WHICH; }; public $p { get => which() . WHICH; } }
    echo (MARKED)(), " ", (C::F)(), " ", new C()->p, " ", 1 |> which(...), "\n";');
?>
--EXPECT--
global global globalglobal global
