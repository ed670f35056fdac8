--TEST--
A process may fork inside a loader
--EXTENSIONS--
pcntl
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    $child = $name === 'forks' ? pcntl_fork() : null;
    $child && pcntl_waitpid($child, $status);
    define_function($name, 'return ' . var_export($child, true) . ';');
});
echo forks() ? 'parent' : 'child', ' ', json_encode(afterwards()), "\n";
?>
--EXPECT--
child null
parent null
