--TEST--
A mapped file runs once, in a scope of its own
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory(['file.php' => <<<'PHP'
    <?php
    echo json_encode([get_defined_vars(), isset($this), array_column(debug_backtrace(0, 3), 'function')]), "\n";
    $leaked = 1;
    function first() { return 'first'; }
    PHP]);
autoload_add_function_map(['first' => "$directory/file.php", 'second' => "$directory/./file.php"]);
class Caller
{
    public function run($local)
    {
        return [first(), function_exists('second'), get_defined_vars()];
    }
}
attempt(fn () => (new Caller())->run(1));
var_dump(isset($leaked), in_array("$directory/file.php", get_included_files()), require_once "$directory/file.php");
?>
--EXPECT--
[[],false,["require_once","autoload_from_map","run"]]
["first",false,{"local":1}]
bool(false)
bool(true)
bool(true)
