--TEST--
A Fiber that is destroyed or thrown into inside a loader unwinds, and frees the name
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    try {
        Fiber::getCurrent() && Fiber::suspend();
        define_function($name);
    } finally {
        echo "left the loader for $name\n";
    }
});
$sites = [
    'direct' => fn () => max(new Noisy('argument'), direct()),
    'inlined' => fn () => call_user_func('inlined'),
    'returned' => fn (): callable => 'returned',
    'reflected' => fn () => new ReflectionFunction('reflected'),
];
foreach ($sites as $name => $site) {
    $fiber = new Fiber(fn () => attempt($site));
    $fiber->start();
    unset($fiber);
    echo $name(), "\n";
}
$fiber = new Fiber(fn () => attempt(fn () => thrown()));
$fiber->start();
$fiber->throw(new Exception('from outside'));
$fiber = new Fiber(fn () => at_the_end());
$fiber->start();
echo "end\n";
?>
--EXPECT--
left the loader for direct
destroyed argument
left the loader for direct
direct
left the loader for inlined
left the loader for inlined
inlined
left the loader for returned
left the loader for returned
returned
left the loader for reflected
left the loader for reflected
reflected
left the loader for thrown
Exception: from outside
end
left the loader for at_the_end
