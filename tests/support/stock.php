<?php

require_once __DIR__ . '/process.php';

/**
 * Serves main.php twice in each mode, with the extension and without. Stock PHP's output must match the pattern, so
 * that a script that stops early fails.
 */
function compare_with_stock($files, $pattern, $settings = [])
{
    $script = temporary_directory($files) . '/main.php';
    // Traces are compiled at once.
    $hot = array_fill_keys(['opcache.jit_hot_loop', 'opcache.jit_hot_func', 'opcache.jit_hot_side_exit'], 2);
    foreach (MODES as $mode => $modeSettings) {
        $all = $settings + $modeSettings + ($mode === 'tracing' ? $hot : []);
        $stock = run_requests(2, $script, $all, withExtension: false);
        echo preg_match($pattern, $stock) ? '' : "$mode: stock PHP printed\n$stock\n";
        compare($mode, $stock, run_requests(2, $script, $all));
    }
}
