--TEST--
php-ast sees a directive and its file as they are written
--EXTENSIONS--
ast
--FILE--
<?php

$code = 'declare(function_and_const_lookup="global"); namespace App; return strlen("four");';
$statements = ast\parse_code("<?php $code", 90)->children;
echo $statements[0]->children['declares']->children[0]->children['name'], "\n";
var_dump($statements[2]->children['expr']->children['expr']->flags === ast\flags\NAME_NOT_FQ, eval($code));
?>
--EXPECT--
function_and_const_lookup
bool(true)
int(4)
