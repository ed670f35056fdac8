--TEST--
A million misses leave one process's memory flat
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

function resident()
{
    preg_match('/RssAnon:\s*(\d+)/', file_get_contents('/proc/self/status'), $memory);
    return $memory[1];
}

$passes = 0;
spl_autoload_register_function_loader(function ($name) use (&$passes) {
    ++$passes % 3 || throw new Exception();
});
$sites = [fn () => absent(), fn ($f) => $f(), fn ($f) => call_user_func($f), fn (callable $f) => 0, fn ($f) => array_map($f, [])];
for ($n = 0; $n < 1_000_000; $n++) {
    if ($n === 10_000) {
        [$heap, $resident] = [memory_get_usage(), resident()];
    }
    try {
        $sites[$n % 5]("Absent$n");
    } catch (Throwable) {
    }
}
var_dump($passes, memory_get_usage() - $heap < 4096, resident() - $resident < 256);
?>
--EXPECT--
int(1000000)
bool(true)
bool(true)
