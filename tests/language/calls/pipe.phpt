--TEST--
The pipe operator loads
--SKIPIF--
<?php

if (PHP_VERSION_ID < 80500) {
    echo 'skip the pipe operator came with PHP 8.5';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return $args[0] . " > " . __FUNCTION__;');
$name = 'lazy_variable';
// phpcs:ignore -- newer than PHP_CodeSniffer
echo 'start' |> lazy_first(...) |> 'lazy_string' |> $name, "\n";
?>
--EXPECT--
asked for lazy_first
asked for lazy_string
asked for lazy_variable
start > lazy_first > lazy_string > lazy_variable
