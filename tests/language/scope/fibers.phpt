--TEST--
Fibers suspended in scope functions share the variables with their parent and each other
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

function parent_function($file)
{
    $log = [];
    $fibers = [
        new Fiber(fn () {
            $log[] = 'first';
            $log[] = Fiber::suspend() . " $turn";
        }),
        new Fiber(fn () {
            include $file;
            $log[] = "after the file $made";
        }),
    ];
    foreach ($fibers as $fiber) {
        $fiber->start();
        $log[] = $turn = 'parent ' . count($log);
        gc_collect_cycles();
    }
    foreach ($fibers as $fiber) {
        $fiber->resume('resumed');
    }
    return $log;
}
$directory = temporary_directory(['file.php' => '<?php $log[] = "file"; Fiber::suspend(); $made = $turn;']);
attempt(fn () => parent_function("$directory/file.php"));

$inFiber = new Fiber(function () {
    $value = ['parent'];
    Fiber::suspend(WeakReference::create($add = fn () {
        $value[] = 'from outside';
        gc_collect_cycles();
    }));
    return $value;
});
$inFiber->start()->get()();
$inFiber->resume();
attempt($inFiber->getReturn(...));
?>
--EXPECT--
["first","parent 1","file","parent 3","resumed parent 3","after the file parent 3"]
["parent","from outside"]
