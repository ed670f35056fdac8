--TEST--
Constant expressions load in all the code that was there before the first loader
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';
require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'closure.php' => '<?php return fn ($value = LAZY_CLOSURE) => $value;',
    'generator.php' => '<?php return (function () { yield; yield (fn ($value = LAZY_GENERATOR) => $value)(); })();',
    'fiber.php' => '<?php Fiber::suspend(); const IN_FIBER = LAZY_FIBER; return IN_FIBER;',
    'class.php' => '<?php return new #[Marker(LAZY_ATTRIBUTE)] class { const A = LAZY_CLASS; public $b = LAZY_PROPERTY; };',
    'conditional.php' => '<?php function outer() { function inner($value = LAZY_INNER) { return $value; } }',
    'registers.php' => '<?php register_constant_loader(); const IN_FILE = LAZY_FILE; return IN_FILE;',
]);
function hot($value = LAZY_HOT)
{
    static $kept = 1;
    return $value;
}
class Later
{
    public const VALUE = LAZY_CONSTANT;
}

$closure = require "$directory/closure.php";
$generator = require "$directory/generator.php";
$generator->current();
$fiber = new Fiber(fn () => require "$directory/fiber.php");
$fiber->start();
require "$directory/conditional.php";
$evaluated = eval('return fn ($value = LAZY_EVAL) => $value;');
for ($i = 0; $i < 500; $i++) {
    hot(1);
}
attempt(hot(...));

attempt(fn () => require "$directory/registers.php");
attempt(hot(...));
attempt($closure);
attempt(fn () => $generator->send(null));
attempt(fn () => $fiber->resume() ?? $fiber->getReturn());
attempt(fn () => outer() ?? inner());
attempt($evaluated);
attempt(fn () => Later::VALUE);
attempt(fn () => (new ReflectionObject(require "$directory/class.php"))->getAttributes()[0]->getArguments());
const IN_MAIN = LAZY_MAIN;
?>
--EXPECT--
Error: Undefined constant "LAZY_HOT"
asked for LAZY_FILE
"lazy_file"
asked for LAZY_HOT
"lazy_hot"
asked for LAZY_CLOSURE
"lazy_closure"
asked for LAZY_GENERATOR
"lazy_generator"
asked for LAZY_FIBER
"lazy_fiber"
asked for LAZY_INNER
"lazy_inner"
asked for LAZY_EVAL
"lazy_eval"
asked for LAZY_CONSTANT
"lazy_constant"
asked for LAZY_CLASS
asked for LAZY_PROPERTY
asked for LAZY_ATTRIBUTE
["lazy_attribute"]
asked for LAZY_MAIN
