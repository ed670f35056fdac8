--TEST--
A file's scope functions end with it, and the variables that hold them are removed
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'tidy.php' => '<?php $run = fn () { $count++; }; $alias = &$run; $run(); return "returned $count";',
    'in_array.php' => '<?php $list = [fn () {}]; try { return str_repeat("a", 2); } catch (Error) { echo "caught inside"; }',
    'returned.php' => '<?php $run = fn () {}; return $run;',
    'throws.php' => '<?php $run = fn () { throw new Exception("thrown"); }; $run();',
    'loops.php' => '<?php do { $run = fn () { $count++; }; $run(); } while ($count < 3); function hoisted() {} return $count;',
]);
function includer($file)
{
    $count = 0;
    try {
        $result = include $file;
    } catch (Throwable $thrown) {
        $result = $thrown->getMessage();
    }
    unset($file, $thrown);
    isset($list) && attempt($list[0]);
    return [$result, array_keys(get_defined_vars())];
}
foreach (['tidy', 'in_array', 'returned', 'throws', 'loops'] as $name) {
    attempt(fn () => includer("$directory/$name.php"));
}
eval('$evaluated = fn () { $name = "from eval"; }; $evaluated();');
var_dump($name, isset($evaluated));

// The main script's variables are its locals.
$handlers = (object) ['list' => [fn () {
}]];
?>
--EXPECT--
["returned 1",["count","result"]]
Error: Cannot call scope function: defining scope has exited
["Scope function closure must not outlive the declaring scope",["count","result","list"]]
["Scope function closure must not outlive the declaring scope",["count","result"]]
["thrown",["count","result"]]
[3,["count","result"]]
string(9) "from eval"
bool(false)
