--TEST--
Plain fetches load, after the global fallback
--FILE--
<?php

namespace App;

use const Vendor\LAZY_IMPORTED;

require __DIR__ . '/../../support/helpers.php';

register_constant_loader();
for ($i = 0; $i < 2; $i++) {
    echo \LAZY_GLOBAL, ' ', LAZY_GLOBAL, ' ', LAZY_OWN, ' ', LAZY_IMPORTED, ' ', \APP\LAZY_OWN, ' ', PHP_INT_SIZE, "\n";
    attempt(fn () => max(new \Noisy('argument'), ABSENT));
}
?>
--EXPECT--
asked for LAZY_GLOBAL
lazy_global lazy_global asked for App\LAZY_OWN
app\lazy_own asked for Vendor\LAZY_IMPORTED
vendor\lazy_imported app\lazy_own 8
asked for App\ABSENT
destroyed argument
Error: Undefined constant "App\ABSENT"
lazy_global lazy_global app\lazy_own vendor\lazy_imported app\lazy_own 8
asked for App\ABSENT
destroyed argument
Error: Undefined constant "App\ABSENT"
