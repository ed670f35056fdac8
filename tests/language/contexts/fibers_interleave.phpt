--TEST--
Fibers suspend in loaders at every kind of site, and resume in any order
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    Fiber::getCurrent() && Fiber::suspend();
    $name === 'absent' || define_function($name);
});
$name = 'dynamic';
$fibers = array_map(fn ($code) => new Fiber(fn () => attempt($code)), [
    fn () => max('', direct()),
    fn () => $name(),
    fn () => "{$name}_temporary"(),
    fn () => call_user_func('inlined'),
    fn () => (fn (callable ...$all) => $all)('strlen', 'parameter'),
    fn () => array_map('mapped', [1]),
    fn () => absent(),
    fn () => direct(),
]);
array_map(fn ($fiber) => $fiber->start(), $fibers);
gc_collect_cycles();
echo in_main(), "\n";
foreach ([3, 6, 0, 5, 2, 4, 1] as $index) {
    $fibers[$index]->resume();
}
?>
--EXPECT--
Error: Call to undefined function direct()
in_main
"inlined"
Error: Call to undefined function absent()
"direct"
["mapped"]
"dynamic_temporary"
["strlen","parameter"]
"dynamic"
