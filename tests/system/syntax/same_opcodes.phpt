--TEST--
A directive gives the opcodes of the same file with each name written out
--EXTENSIONS--
tokenizer
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Qualifier.php';

error_reporting(E_ALL & ~E_DEPRECATED);
$paths = [__DIR__ . '/../../fixtures/every_name.php'];
foreach (['PHPUnit/*', 'Illuminate/*', 'Composer/*'] as $folders) {
    array_push($paths, ...array_slice(glob("/usr/share/php/$folders/*.php"), 0, 200));
}
$directory = temporary_directory(['all.php' => '<?php array_map("opcache_compile_file", glob(__DIR__ . "/*.inc"));']);
$dump = function ($files, $withExtension) use ($directory) {
    write_files($directory, $files);
    // Before and after the optimiser.
    $settings = ['opcache.opt_debug_level' => 0x30000, 'error_reporting' => E_COMPILE_ERROR | E_COMPILE_WARNING];
    return run([...php_command($settings + MODES['opcache'], 'php', $withExtension), "$directory/all.php"]);
};

foreach (["function_and_const_lookup='global'" => '\\', 'strict_namespace=1' => 'namespace\\'] as $directive => $prefix) {
    [$declared, $written, $plain] = [[], [], []];
    foreach ($prefix === '\\' ? $paths : array_slice($paths, 0, 50) as $n => $path) {
        $code = file_get_contents($path);
        if ($qualified = Tests\Qualifier::qualify($code, $prefix)) {
            $declared["$n.inc"] = substr_replace($code, " declare($directive);", 5, 0);
            [$written["$n.inc"], $plain["$n.inc"]] = [$qualified, $code];
        }
    }
    echo "$directive, ", count($declared) > 200 ? 'hundreds of' : 'some', " files\n";
    $expected = $dump($written, true);
    compare('written out', $expected, $dump($declared, true));
    echo 'as they were: ', $expected === $dump($plain, true) ? 'same' : 'other opcodes', "\n";
    echo 'strlen() as an opcode: ', str_contains($expected, ' = STRLEN ') ? 'yes' : 'no', "\n";
    array_map('unlink', glob("$directory/*.inc"));
}
?>
--EXPECT--
function_and_const_lookup='global', hundreds of files
written out: same
as they were: other opcodes
strlen() as an opcode: yes
strict_namespace=1, some files
written out: same
as they were: other opcodes
strlen() as an opcode: no
