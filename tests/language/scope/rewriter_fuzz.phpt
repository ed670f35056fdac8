--TEST--
Random source parses with fn() {} exactly if it does with function () {}, and fails on the same line
--EXTENSIONS--
tokenizer
--FILE--
<?php

$parts = [
    'F() {', 'F(): ?int {', 'F &($a = [1]): A|(B&C) {', '};', '};', '}', '{', '(', ')', ';', ':', "\n", "\r\n", '$x =', '1', ',',
    'fn () =>', 'A::fn()', '$o->fn()', 'static', "'fn() {'", '"{$x} fn() {"', '/* fn() { */', "// fn() {\n", '#[A]', '&',
    "<<<T\nfn() {\nT\n", '?> fn() { <?php', 'switch (1) { case', 'class C { function fn() {} }', '0x', '08', "\0", '"', '`',
];
$parse = function ($code) {
    try {
        // The last bracket keeps source that parses from being compiled.
        eval("if (0) { $code ;} ]");
    } catch (ParseError $error) {
        return $error->getLine() . ($error->getMessage() === "Unmatched ']'" ? ' parses' : ' fails');
    }
};
$outcomes = ['parses' => 0, 'fails' => 0];
foreach (range(1, 100 * (getenv('TEST_SEEDS') ?: 60)) as $seed) {
    mt_srand($seed);
    $code = implode(' ', array_map(fn () => $parts[mt_rand(0, mt_rand(4, count($parts) - 1))], range(0, mt_rand(1, 7))));
    [$expected, $actual] = [$parse(str_replace('F', 'function ', $code)), $parse(str_replace('F', 'fn ', $code))];
    $expected === $actual ? $outcomes[explode(' ', $actual)[1]]++ : print(json_encode($code) . ": $actual, not $expected\n");
}
var_dump(min($outcomes) > array_sum($outcomes) / 100);
?>
--EXPECT--
bool(true)
