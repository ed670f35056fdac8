--TEST--
With function_autoload.scope_functions=0 the syntax is stock PHP's, also beside a file cache that has it
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'uses.php' => '<?php (fn () { $word = "shared"; })(); echo $word, "\n";',
    'others.php' => '<?php
        var_dump(ini_set("function_autoload.scope_functions", "1"), method_exists("ReflectionFunction", "isScopeFunction"));
        foreach (["fn () {};", "static fn () {};", "fn () use (\$a) {};", "require __DIR__ . \'/uses.php\';"] as $code) {
            try { eval($code); } catch (ParseError $error) { echo $error->getMessage(), "\n"; }
        }',
    'loads.php' => '<?php declare(strict_namespace=1);
        spl_autoload_register_function_loader(fn ($name) => eval("function $name() { return 1; }"));
        php\autoload_register(fn ($name) => define($name, 2), php\AUTOLOAD_CONSTANT);
        echo lazy(), defined("LAZY") ? LAZY : 0, "\n";',
]);
$off = ['function_autoload.scope_functions' => 0];
foreach (MODES as $mode => $settings) {
    foreach (['uses', 'others'] as $name) {
        $stock = run([...php_command($settings, withExtension: false), "$directory/$name.php"]);
        compare("$mode, $name", $stock, run([...php_command($off + $settings), "$directory/$name.php"]));
    }
    echo run([...php_command($off + $settings), "$directory/loads.php"]);
}

$cached = ['opcache.file_cache_only' => 1, 'opcache.file_cache' => temporary_directory()];
foreach ([$cached, $off + $cached, $cached] as $settings) {
    echo strtok(trim(run([...php_command($settings), "$directory/uses.php"])), ':'), "\n";
}

$info = fn ($settings) => run([...php_command($settings), '--ri', 'function_autoload']);
$wrapped = fn ($settings) => preg_match('/(\d+) hooked/', $info($settings), $match) ? $match[1] : 0;
echo implode("\n", preg_grep('/scope.functions/i', explode("\n", $info($off)))), "\n";
echo $wrapped([]) - $wrapped($off), " methods of Closure are left alone\n";
?>
--EXPECT--
plain, uses: same
plain, others: same
12
opcache, uses: same
opcache, others: same
12
tracing, uses: same
tracing, others: same
12
function, uses: same
function, others: same
12
shared
Parse error
shared
Scope functions => disabled
function_autoload.scope_functions => 0 => 0
3 methods of Closure are left alone
