--TEST--
defined() finds a constant by each of its spellings without asking a loader
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

define('PLAIN', 1);
define('App\Inner\NAME', 1);
define('\\ODD', 1);
register_constant_loader();
foreach (['PLAIN', '\PLAIN', 'plain', 'app\inner\NAME', '\APP\Inner\NAME', 'app\inner\name', '\\ODD', 'nUll'] as $name) {
    echo $name, ' ', json_encode([defined($name, false), defined($name)]), "\n";
}
?>
--EXPECT--
PLAIN [true,true]
\PLAIN [true,true]
plain asked for plain
[false,false]
app\inner\NAME [true,true]
\APP\Inner\NAME [true,true]
app\inner\name asked for app\inner\name
[false,false]
\ODD asked for ODD
[false,false]
nUll [true,true]
