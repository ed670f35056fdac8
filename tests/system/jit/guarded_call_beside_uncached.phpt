--TEST--
A guarded call still falls back to a mapped global function when the request has a function outside opcache
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'mapped.php' => '<?php function mapped($n) { return $n + 1; }',
    'caller.php' => '<?php namespace App; for ($i = $sum = 0; $i < 300; $i++) { $sum += mapped($i); } echo "$sum\n";',
    'request.php' => <<<'PHP'
        <?php
        eval('function uncached() {}');
        autoload_add_function_map(['mapped' => __DIR__ . '/mapped.php']);
        require __DIR__ . '/caller.php';
        PHP,
]);
echo run_requests(3, "$directory/request.php", MODES['tracing']);
?>
--EXPECT--
45150
45150
45150
