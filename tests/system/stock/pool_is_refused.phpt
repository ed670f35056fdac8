--TEST--
A php-fpm pool's setting is refused with the reason, and the pool serves as stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

require __DIR__ . '/../../support/Fpm.php';

$directory = temporary_directory([
    'library.php' => '<?php const SIZE = 2; function scale($n, $size = SIZE) { return $n * $size; }',
    'main.php' => <<<'PHP'
        <?php
        require __DIR__ . '/library.php';
        for ($i = $sum = 0; $i < 500; $i++) { $sum += scale($i) + SIZE + (int) defined('ABSENT'); }
        try { absent(); } catch (Error $error) { $message = $error->getMessage(); }
        $functions = [function_exists('spl_autoload_register_function_loader'), defined('php\AUTOLOAD_FUNCTION')];
        echo json_encode([extension_loaded('function_autoload'), ...$functions, $sum, $message]), "\n";
        PHP,
]);
foreach (MODES as $mode => $settings) {
    $settings += ['log_errors' => 1, 'error_log' => "$directory/$mode.log"];
    $fpm = new Tests\Fpm($settings, false, pool: 'php_admin_value[extension] = ' . getenv('TEST_EXTENSION'));
    $replies = array_map(fn () => $fpm->get("$directory/main.php"), range(1, 3));
    echo "$mode: ", implode(array_unique($replies));
    $log = is_file("$directory/$mode.log") ? file_get_contents("$directory/$mode.log") : '';
    echo preg_match('/Warning: .*add extension=function_autoload to php\.ini/', $log) ? '' : "no warning in the log:\n$log";
}
?>
--EXPECT--
plain: [false,false,false,250500,"Call to undefined function absent()"]
opcache: [false,false,false,250500,"Call to undefined function absent()"]
tracing: [false,false,false,250500,"Call to undefined function absent()"]
function: [false,false,false,250500,"Call to undefined function absent()"]
