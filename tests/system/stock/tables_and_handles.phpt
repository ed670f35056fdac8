--TEST--
With no loader, a request's names, variables and handles are those of stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/stock.php';

compare_with_stock([
    'library.php' => '<?php const KNOWN = 1; function known($n = KNOWN) { return func_get_args(); }',
    'main.php' => <<<'PHP'
        <?php
        $tables = fn () => [
            array_keys(get_defined_constants()), get_declared_classes(), get_declared_interfaces(), get_defined_functions()['user'],
            get_included_files(), stream_get_wrappers(), array_keys($GLOBALS),
        ];
        $before = $tables();
        require __DIR__ . '/library.php';
        function work($names) {
            for ($i = 0; $i < 20; $i++) {
                $results = [known(), known(KNOWN, 2, 3), $names[0](KNOWN), defined('ABSENT')];
                foreach ([fn () => ABSENT, fn () => absent(), fn ($n = ABSENT) => $n] as $miss) {
                    try { $miss(); } catch (Error $error) { $results[] = spl_object_id($error); }
                }
            }
            return json_encode([array_keys(get_defined_vars()), func_get_args(), $results]);
        }
        echo work(['known'], 'extra', 'arguments'), "\n";
        echo json_encode(array_map(fn ($now, $then) => array_values(array_diff($now, $then)), $tables(), $before)), "\n";
        echo json_encode(preg_grep('/^\W|\x00|:/', array_merge(...array_slice($before, 0, 4)))), "\n";
        echo json_encode([spl_object_id(new stdClass()), (int) fopen('php://memory', 'r'), error_get_last(), gc_collect_cycles()]), "\n";
        foreach (['::', '::constant loaders', '::function loaders'] as $name) {
            try { echo json_encode(defined($name)), constant($name); } catch (Error $error) { echo $error->getMessage(), "\n"; }
        }
        echo 'finished';
        PHP,
], '/finished/');
?>
--EXPECT--
plain: same
opcache: same
tracing: same
function: same
