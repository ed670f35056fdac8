--TEST--
A Rust panic is a logged fatal error, and the worker lives on
--SKIPIF--
<?php

if (!PHP_DEBUG) {
    echo 'skip only the debug build can be made to panic';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$script = temporary_directory(['panic.php' => <<<'PHP'
    <?php
    spl_autoload_register_function_loader(fn ($name) => eval("function $name() { return 'loaded'; }"));
    echo healthy(), "\n";
    panic();
    PHP]) . '/panic.php';
echo implode("\n", preg_grep('/^(loaded|Fatal|\[status)/', explode("\n", run_requests(2, $script, []))));
?>
--EXPECTF--
loaded
Fatal error: function_autoload: internal error: a test asked for it in %s on line 4
loaded
Fatal error: function_autoload: internal error: a test asked for it in %s on line 4
[status 255]
