--TEST--
dl() is refused with the reason
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory();
copy(getenv('TEST_EXTENSION'), "$directory/function_autoload.so");
echo run([...php_command(['extension_dir' => $directory, 'fatal_error_backtraces' => 0], withExtension: false), '-r', 'dl("function_autoload");']);
?>
--EXPECT--
Warning: function_autoload: it hooks the engine as PHP starts, so dl() cannot load it: add extension=function_autoload to php.ini in Unknown on line 0

Fatal error: Unable to start function_autoload module in Unknown on line 0
[status 255]
