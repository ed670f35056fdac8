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
--EXPECTF--
Warning: PHP Startup: Unable to load dynamic library 'ast' (tried: %s (%s: cannot open shared object file: No such file or directory), %s (%s: cannot open shared object file: No such file or directory)) in Unknown on line 0

Fatal error: Uncaught Error: Call to undefined function ast\parse_code() in %s:4
Stack trace:
#0 {main}
  thrown in %s on line 4
