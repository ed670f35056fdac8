--TEST--
Scope functions compile from every kind of source, and errors keep their lines
--EXTENSIONS--
phar
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$code = '$x = 1; (fn () { $x++; })(); (fn () { $x *= 3; })(); echo $x, " ";';
$halt = '$file = fopen(__FILE__, "r"); fseek($file, __COMPILER_HALT_OFFSET__); echo fgets($file); __halt_compiler();';
$directory = temporary_directory([
    'main.php' => "#!/usr/bin/env php\r\n<?php $code\r\necho basename(__FILE__), __LINE__, ' '; {$halt}fn() { data",
    'function.php' => "<?php class C { function f() { $code } } class D extends C {} function f() { $code }",
    'caller.php' => '<?php require_once __DIR__ . "/function.php"; (new D())->f(); f(); $y = 0; (fn () { echo ++$y; })();',
    'preload.php' => "<?php require __DIR__ . '/function.php'; ob_start(); f(); $code ob_end_clean();",
    'cache/.keep' => '',
    'pack.php' => '<?php foreach (["a.phar", "b.phar.tar"] as $name) { $phar = new Phar($name);
        $phar["inner.php"] = "<?php $argv[1]"; $phar->setStub("<?php $argv[1] require \'phar://$name/inner.php\'; __HALT_COMPILER();"); }',
]);
$php = fn ($arguments, $settings = []) => trim(run(
    [...php_command($settings + ['fatal_error_backtraces' => 0]), ...$arguments],
    directory: $directory,
)) . "\n";
echo $php(['main.php']), $php(['-l', 'main.php']), $php(['-r', $code]);
echo run(['sh', '-c', 'echo "<?php $0" | "$@"', $code, ...php_command()]), "\n";
$php(['pack.php', $code], ['extension' => 'phar', 'phar.readonly' => 0]);
echo $php(['a.phar'], ['extension' => 'phar']), $php(['b.phar.tar'], ['extension' => 'phar']);

$fileCache = ['opcache.file_cache' => "$directory/cache", 'opcache.file_cache_only' => 1];
$preload = ['opcache.preload' => "$directory/preload.php", 'opcache.preload_user' => 'root'];
foreach ([...MODES, ['opcache.optimization_level' => 0], $fileCache, $fileCache, $preload, $preload + MODES['function']] as $settings) {
    echo run_requests(2, "$directory/caller.php", $settings), "\n";
}

$errors = [
    "fn () {};\nstatic fn () {};",
    "fn () {};\nfn () use (\$x) {};",
    "\nfn (): int use (\$x) {};",
    "fn () {\n1 +;\n};",
    "fn () {};\n\n(]",
    "fn () {\n",
    "fn ()\nuse (\$x) => 1;",
    "fn () {\nbreak; };",
];
foreach ($errors as $error) {
    file_put_contents("$directory/error.php", "<?php $error");
    echo strtok($php(['-l', 'error.php']), "\n"), "\n";
}
?>
--EXPECT--
6 main.php3 fn() { data
No syntax errors detected in main.php
6
6 
6 6
6 6
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
6 6 16 6 1
Fatal error: Scope functions cannot be static in error.php on line 2
Parse error: syntax error, unexpected token "use", expecting "{" in error.php on line 2
Parse error: syntax error, unexpected token "use", expecting "{" in error.php on line 2
Parse error: syntax error, unexpected token ";" in error.php on line 2
Parse error: Unclosed '(' does not match ']' in error.php on line 3
Parse error: Unclosed '{' on line 1 in error.php on line 2
Parse error: syntax error, unexpected token "use", expecting "=>" in error.php on line 2
Fatal error: 'break' not in the 'loop' or 'switch' context in error.php on line 2
