--TEST--
phpinfo() shows that the patched engine needs none of the hooks that it replaces
--SKIPIF--
<?php

require __DIR__ . '/../../support/helpers.php';

if (!is_patched()) {
    die('skip needs the patched engine');
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$command = php_command(MODES['function'] + ['function_autoload.hook_execute_ex' => 1]);
$lines = explode("\n", run([...$command, '--ri', 'function_autoload']));
echo implode("\n", preg_grep('/^(Engine|Error|zend_execute_ex|JIT)/', $lines)), "\n";

// A build for either engine works in the other.
$phps = dirname(getenv('TEST_EXTENSION'), 2);
$code = 'spl_autoload_register_function_loader(fn ($name) => eval("function $name() { echo 1; }")); lazy();';
$stock = PHP_MAJOR_VERSION . '.' . PHP_MINOR_VERSION;
foreach (["$stock-patched" => $stock, $stock => "$stock-patched"] as $engine => $build) {
    echo run(["$phps/$engine/bin/php", '-n', "-dextension=$phps/$build/function_autoload.so", '-r', $code]), "\n";
}
?>
--EXPECT--
Engine => patched, with zend_function_autoload
Error path => not hooked
zend_execute_ex => not hooked
JIT safeguards => none needed
1
1
