--TEST--
phpinfo() shows the version and the hooks in use
--SKIPIF--
<?php

require __DIR__ . '/../../support/helpers.php';

if (is_patched()) {
    die('skip the patched engine has other hooks');
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

preg_match('/^version = "(.*)"/m', file_get_contents(__DIR__ . '/../../../Cargo.toml'), $version);
echo str_replace($version[1], 'VERSION', run([...php_command(), '--ri', 'function_autoload']));
foreach ([...MODES, ['function_autoload.hook_execute_ex' => 1]] as $settings) {
    $lines = explode("\n", run([...php_command($settings), '--ri', 'function_autoload']));
    echo implode(', ', preg_grep('/^(zend_execute_ex|JIT)/', $lines)), "\n";
}
?>
--EXPECTF--
function_autoload

Function autoloading => enabled
Version => VERSION
Engine => stock
Error path => hooked
Built-ins that take callbacks or URLs => %d hooked
Compiler, class autoloader and include => hooked
zend_execute_ex => not hooked
JIT safeguards => none needed
Scope functions => enabled

Directive => Local Value => Master Value
function_autoload.composer => 1 => 1
function_autoload.hook_execute_ex => 0 => 0
function_autoload.log => 0 => 0
function_autoload.scope_functions => 1 => 1
zend_execute_ex => not hooked, JIT safeguards => none needed
zend_execute_ex => not hooked, JIT safeguards => none needed
zend_execute_ex => not hooked, JIT safeguards => tracing
zend_execute_ex => not hooked, JIT safeguards => whole-function
zend_execute_ex => hooked, JIT safeguards => none needed
