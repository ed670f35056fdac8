--TEST--
name(...) loads
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
$name = 'lazy_dynamic';
foreach ([\lazy_global(...), lazy_local(...), $name(...)] as $closure) {
    echo $closure(), "\n";
}
?>
--EXPECT--
asked for lazy_global
asked for App\lazy_local
asked for lazy_dynamic
lazy_global
App\lazy_local
lazy_dynamic
