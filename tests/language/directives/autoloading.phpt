--TEST--
The directives decide which name a loader is asked for
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
register_constant_loader();
spl_autoload_register_function_loader(fn ($name) => $name === 'App\strlen' && define_function($name));
attempt(fn () => eval('declare(function_and_const_lookup="global"); namespace App; return [lazy_a(), LAZY_A];'));
attempt(fn () => eval('declare(strict_namespace=1); namespace App; return [strlen("x"), lazy_a(), LAZY_A];'));
attempt(fn () => eval('declare(strict_namespace=1); namespace App; return count([]);'));
attempt(fn () => eval('declare(strict_namespace=1); namespace App; return (fn ($x = PHP_EOL) => $x)();'));
attempt(fn () => eval('declare(strict_namespace=0); namespace App; return count([]);'));
attempt(fn () => eval('declare(strict_namespace=1); return count([]);'));
?>
--EXPECT--
asked for lazy_a
asked for LAZY_A
["lazy_a","lazy_a"]
asked for App\strlen
asked for App\lazy_a
asked for App\LAZY_A
["App\\strlen","App\\lazy_a","app\\lazy_a"]
asked for App\count
Error: Call to undefined function App\count()
asked for App\PHP_EOL
Error: Undefined constant "App\PHP_EOL"
0
0
