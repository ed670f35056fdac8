--TEST--
With a loader, an output handler gets its constant default while the compiler prints a message
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

define('WIDTH', 10);
register_constant_loader();
spl_autoload_register(fn ($name) => fwrite(STDOUT, "class $name\n"));
function shorten($text, $width = WIDTH)
{
    return substr(trim($text), 0, $width);
}

ob_start(fn ($text) => $text === '' ? '' : shorten($text) . "\n", 1);
eval('function deprecated_order($optional = 1, $required) {}');
ob_end_flush();
class_exists('Afterwards');
?>
--EXPECT--
Deprecated
class Afterwards
