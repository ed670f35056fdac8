--TEST--
A function that loads takes its arguments by reference
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => eval("function $name(&\$a) { \$a++; }"));
$counts = [0];
increment($counts[0]);
$name = 'increment_too';
$name($counts[0]);
var_dump($counts[0]);
?>
--EXPECT--
int(2)
