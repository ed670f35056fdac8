--TEST--
Loads and scope functions survive the memory limit, wherever it is reached
--EXTENSIONS--
pcntl
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

// Runs each workload in many child processes, whose memory runs out a little later each time.
$directory = temporary_directory(['sweep.php' => <<<'PHP'
<?php

function calls()
{
    $names = [];
    spl_autoload_register_function_loader(function ($name) use (&$names) {
        $names[] = str_repeat($name, 9);
        eval("function $name(\$value = 1) { return [\$value, str_repeat('r', 90)]; }");
    });
    php\autoload_register(fn ($name) => define($name, str_repeat('c', 90)), php\AUTOLOAD_CONSTANT);
    foreach ([1, 2] as $round) {
        $name = "dynamic_$round";
        $names[] = [direct(), $name(), array_map("mapped_$round", [1]), (fn (callable $f) => $f())("typed_$round"), LAZY];
    }
}

function fill()
{
    $all = [];
    $GLOBALS['kept'] = $add = fn (int $count) {
        for ($i = 0; $i < $count; $i++) {
            $all[] = str_repeat('x', 100 + $i);
        }
    };
    for ($i = 0; $i < 4; $i++) {
        $all[] = str_repeat('y', 100 + $i);
    }
    $add(4);
    array_map($add, [2, 2]);
    unset($GLOBALS['kept']);
}

function producer()
{
    $all = [];
    $inner = fn () {
        for ($i = 0; $i < 4; $i++) {
            yield $all[] = str_repeat('z', 100 + $i);
        }
    };
    foreach ($GLOBALS['generator'] = $inner() as $item) {
        for ($j = 0; $j < 2; $j++) {
            $all[] = $item . $j;
        }
        yield;
    }
    unset($GLOBALS['generator']);
}

function generators()
{
    foreach (producer() as $_) {
    }
}

/** Frames would get one symbol table between them if it had been freed twice. */
function nested_tables($depth)
{
    $name = "level_$depth";
    $$name = $depth;
    return (!$depth || nested_tables($depth - 1)) && count(get_defined_vars()) === 3;
}

function after_the_limit()
{
    foreach ([fn () => ($GLOBALS['kept'] ?? 'abs')(1), fn () => ($GLOBALS['generator'] ?? null)?->next()] as $step) {
        try {
            $step();
        } catch (Error) {
        }
    }
    $own = 1;
    (fn () { $own++; })();
    nested_tables(4) && $own === 2 or print "wrong after the limit\n";
}

function child($workload, $room)
{
    register_shutdown_function('ini_set', 'memory_limit', '-1');
    register_shutdown_function('after_the_limit');
    ini_set('memory_limit', '1G');
    ini_set('memory_limit', memory_get_usage() + $room);
    $workload();
    exit(0);
}

// The limit cannot be less than one chunk.
$ballast = str_repeat('b', 2 << 20);
foreach (['calls', 'fill', 'generators'] as $workload) {
    $endings = [];
    for ($room = 200; !isset($endings['finished']) && $room < 1 << 18; $room += 24 + ($room >> 6)) {
        $child = pcntl_fork() ?: child($workload, $room);
        pcntl_waitpid($child, $status);
        $ending = [0 => 'finished', 255 << 8 => 'ran out'][$status] ?? "status $status with $room bytes";
        $endings[$ending] = $ending;
    }
    echo "$workload: ", implode(', ', $endings), "\n";
}
PHP]);

// PHP then counts each byte against the limit, and the C library spoils what is freed.
$environment = ['USE_ZEND_ALLOC' => 0, 'USE_TRACKED_ALLOC' => 1];
$environment += ['MALLOC_PERTURB_' => 85, 'GLIBC_TUNABLES' => 'glibc.malloc.tcache_count=0'];
$outputs = [];
foreach (MODES as $settings) {
    $outputs[] = run([...php_command($settings + ['display_errors' => 0]), "$directory/sweep.php"], $environment);
}
echo implode("BUT\n", array_unique($outputs));
?>
--EXPECT--
calls: ran out, finished
fill: ran out, finished
generators: ran out, finished
