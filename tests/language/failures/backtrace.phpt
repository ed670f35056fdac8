--TEST--
A loader's frame has the file and line of the call that missed
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function loader($name)
{
    $frames = debug_backtrace();
    echo $name, ': ', basename($frames[0]['file']), ':', $frames[0]['line'], ' in ', $frames[1]['function'], "\n";
    define_function($name);
}
function caller($name)
{
    direct();
    $name();
    call_user_func('inlined');
}
spl_autoload_register_function_loader('loader');
caller('dynamic');
?>
--EXPECT--
direct: backtrace.php:13 in caller
dynamic: backtrace.php:14 in caller
inlined: backtrace.php:15 in caller
