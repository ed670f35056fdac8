--TEST--
With no loader, Laravel's and Symfony's optimised opcodes are stock PHP's, but for the known kinds of edit
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Listing.php';
require __DIR__ . '/../../support/Edits.php';

use Tests\Edits;
use Tests\Listing;

ini_set('memory_limit', '-1');
$directory = temporary_directory([
    // The libraries have few of these.
    'rare.php' => <<<'PHP'
        <?php
        function as_value() { $known = defined('RARE'); return [$known, defined('RARE'), defined('PHP_EOL')]; }
        function as_condition($x) { if (!defined('RARE') || $x) { return as_value(); } return defined('RARE') ? 1 : 2; }
        function in_a_loop($list) { foreach ($list as $item) { other($list[0]($item), RARE); } }
        PHP . (PHP_VERSION_ID >= 80600 ? 'function partly() { return array_map("other", ?); }' : ''),
    'compile.php' => <<<'PHP'
        <?php
        foreach (file(__DIR__ . '/paths', FILE_IGNORE_NEW_LINES) as $path) {
            opcache_compile_file($path);
        }
        PHP,
]);
$paths = run(['find', '/usr/share/php/Illuminate', '/usr/share/php/Symfony', '-type', 'f', '-name', '*.php']);
write_files($directory, ['paths' => "$paths$directory/rare.php"]);
$dump = function ($mode, $withExtension) use ($directory) {
    // Opcache prints this dump after the passes of extensions, and a word at a time unless it has a buffer.
    $settings = ['opcache.opt_debug_level' => 0x20000, 'error_reporting' => E_ERROR | E_COMPILE_ERROR];
    $command = php_command($settings + MODES[$mode], 'php', $withExtension);
    return Listing::split(run(['stdbuf', '-e1M', ...$command, "$directory/compile.php"]));
};
$names = 'echo serialize([array_flip(get_defined_functions()["internal"]), array_map("is_int", get_defined_constants())]);';
[$functions, $constants] = unserialize(run([...php_command(MODES['opcache']), '-r', $names]));
// The command line defines these anew in each request.
unset($constants['STDIN'], $constants['STDOUT'], $constants['STDERR']);

// Stock PHP's optimiser does the same whichever JIT follows it.
$stock = $dump('opcache', false);
$files = count(preg_grep('/^\$_main:/', $stock));
$instructions = preg_match_all('/^\d{4,} /m', implode($stock));
echo 'files: ', $files > 1000 ? 'over 1,000' : $files, "\n";
echo 'instructions: ', $instructions > 100_000 ? 'over 100,000' : $instructions, "\n";

foreach (['opcache', 'tracing', 'function'] as $mode) {
    [$ours, $edits, $faults] = [$dump($mode, true), new Edits($mode, $functions, $constants), []];
    if (count($ours) !== count($stock)) {
        exit("$mode: the dump ends with\n" . end($ours));
    }
    foreach (array_diff_assoc($ours, $stock) as $n => $text) {
        $faults[] = $edits->unexplained(new Listing($stock[$n]), new Listing($text));
    }
    $faults = array_filter($faults);
    echo "$mode: ", count($faults), " functions with other differences\n";
    array_map(fn ($fault) => print("$fault\n"), array_slice($faults, 0, 10));
    if (getenv('TEST_COUNTS')) {
        echo json_encode(compact('files', 'instructions') + ['functions' => count($stock)] + $edits->counts), "\n";
    }
}
?>
--EXPECT--
files: over 1,000
instructions: over 100,000
opcache: 0 functions with other differences
tracing: 0 functions with other differences
function: 0 functions with other differences
