--TEST--
Stored code that one worker has given detours is right in a worker that has never had a loader
--FILE--
<?php

require __DIR__ . '/../../support/process.php';
require __DIR__ . '/../../support/Fpm.php';

$directory = temporary_directory(['page.php' => <<<'PHP'
    <?php
    function margin($size = MARGIN) { return $size; }
    if (isset($_GET['lazy'])) {
        php\autoload_register(fn ($name) => define($name, 2), php\AUTOLOAD_CONSTANT);
    } else {
        define('MARGIN', 1);
    }
    echo margin(), ' ', (new ReflectionParameter('margin', 0))->getDefaultValueConstantName();
    PHP]);
foreach (['opcache', 'tracing', 'function'] as $mode) {
    $fpm = new Tests\Fpm(MODES[$mode] + ['opcache.protect_memory' => 1], workers: 2);
    $replies = [];
    foreach ([[0, ''], [1, 'lazy'], [0, ''], [1, ''], [0, 'lazy']] as [$worker, $query]) {
        $fpm->send($worker, "$directory/page.php", $query);
        $replies[] = $fpm->receive($worker);
    }
    echo "$mode: ", implode(', ', $replies), "\n";
}
?>
--EXPECT--
opcache: 1 MARGIN, 2 MARGIN, 1 MARGIN, 1 MARGIN, 2 MARGIN
tracing: 1 MARGIN, 2 MARGIN, 1 MARGIN, 1 MARGIN, 2 MARGIN
function: 1 MARGIN, 2 MARGIN, 1 MARGIN, 1 MARGIN, 2 MARGIN
