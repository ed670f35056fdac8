--TEST--
Statements do in scope functions what they do inline
--INI--
opcache.file_update_protection=0
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/ScopeProgram.php';

$directory = temporary_directory();
$run = function ($name, $code) use ($directory) {
    file_put_contents("$directory/$name.php", $code);
    ob_start();
    require "$directory/$name.php";
    // The order in which the parent frees its variables is that of their first mention in its own code.
    return strstr(ob_get_clean(), "\0", true);
};
$same = 0;
$seeds = range(1, getenv('TEST_SEEDS') ?: 60);
foreach ($seeds as $seed) {
    [$inline, $scoped] = (new Tests\ScopeProgram($seed))->files();
    [$expected, $actual] = [$run("inline$seed", $inline), $run("scoped$seed", $scoped)];
    $expected === $actual && str_ends_with($actual, '}') ? $same++ : print("seed $seed:\n$expected\n$actual\n");
}
var_dump($same === count($seeds));
?>
--EXPECT--
bool(true)
