--TEST--
The JIT stays on and compiles code while a loader works
--SKIPIF--
<?php

if (!in_array(getenv('TEST_MODE'), ['tracing', 'function'])) {
    echo 'skip this mode has no JIT';
}
?>
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return 1;');
$before = opcache_get_status(false)['jit']['buffer_free'];
$sum = require __DIR__ . '/../../fixtures/hot_loop.php';
$jit = opcache_get_status(false)['jit'];
var_dump($sum, $jit['enabled'], $jit['on'], $jit['buffer_free'] < $before);
?>
--EXPECT--
asked for lazy_one
int(1000)
bool(true)
bool(true)
bool(true)
