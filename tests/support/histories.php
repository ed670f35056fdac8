<?php

namespace Tests;

require __DIR__ . '/process.php';
require __DIR__ . '/ForkedWorkers.php';
require __DIR__ . '/Fpm.php';
require __DIR__ . '/FpmWorkers.php';
require __DIR__ . '/History.php';
require __DIR__ . '/HistoryPlayer.php';
require __DIR__ . '/HistoryProject.php';

/**
 * Plays seeded histories on FpmWorkers or ForkedWorkers, and prints each fault that stock PHP does not have too.
 *
 * TEST_SEEDS       how many histories
 * TEST_FIRST_SEED  the first one's seed
 * TEST_REQUESTS    the requests in the mixed part of each; each of the other parts adds up to about 230
 * TEST_TOTALS      if set, the excused faults and the totals are printed too
 * TEST_KEEP        a folder that gets the project and the steps of each history that fails
 */
function check_histories($workers, $seeds, $length)
{
    $first = (int) (getenv('TEST_FIRST_SEED') ?: 1);
    $seeds = (int) (getenv('TEST_SEEDS') ?: $seeds);
    $length = (int) (getenv('TEST_REQUESTS') ?: $length);
    $totals = ['histories' => $seeds, 'requests' => 0, 'probes' => 0, 'failed' => 0, 'with excused faults' => 0];
    foreach (range($first, $first + $seeds - 1) as $seed) {
        $history = new History($seed, $length, $workers::FORKS);
        $player = new HistoryPlayer(new HistoryProject($seed), $history, $workers);
        $faults = $found = $player->play(isControl: false);
        $totals['requests'] += $player->counts['requests'];
        $totals['probes'] += $player->counts['probes'];
        // Workers race, so stock PHP may not show a fault of its own each time.
        for ($tries = 3; $faults && $tries > 0; $tries--) {
            $faults = array_diff_key($faults, $player->play(isControl: true));
        }
        // Whether a replaced callee sets that fault off depends on the order in which the traces were linked.
        $stops = array_filter($faults, fn ($kind) => str_starts_with($kind, 'stopped JIT'), ARRAY_FILTER_USE_KEY);
        if ($stops && stock_jit_stops_after_an_edit()) {
            $faults = array_diff_key($faults, $stops) + $player->play(isControl: false, keepsLibraries: true);
        }
        $excused = array_diff_key($found, $faults);
        $totals['failed'] += (int) (bool) $faults;
        $totals['with excused faults'] += (int) (bool) $excused;

        if ($excused && getenv('TEST_TOTALS')) {
            echo "seed $seed, as on stock PHP: ", implode(', ', array_keys($excused)), "\n";
        }
        if ($faults) {
            $setup = $history->settings + ['preloads' => $history->preloads, 'inherited' => $history->inherited];
            echo "FAILED: TEST_FIRST_SEED=$seed TEST_SEEDS=1 TEST_REQUESTS=$length\n  ", json_encode($setup), "\n";
            foreach ($faults as $kind => $detail) {
                echo "  $kind: $detail\n";
            }
            if ($kept = getenv('TEST_KEEP')) {
                $steps = array_map($player->describe(...), array_keys($history->steps));
                write_files("$kept/$seed", ['steps.txt' => implode("\n", $steps) . "\n"]);
                run(['cp', '-Rp', "$player->directory/.", "$kept/$seed"]);
            }
        }
    }
    echo getenv('TEST_TOTALS') ? json_encode($totals) . "\n" : '';
    echo "histories that failed: {$totals['failed']}\n";
}

/** A trace that jumps into a discarded one keeps that alive, and it discards its successor each time that it runs. */
function stock_jit_stops_after_an_edit()
{
    $callee = '<?php function callee($n) { return $n + 1; }';
    $directory = temporary_directory(['callee.php' => $callee, 'main.php' => <<<'PHP'
        <?php
        require __DIR__ . '/callee.php';
        function inner($sum) { for ($i = 0; $i < 100; $i++) { $sum = callee($sum); } return $sum; }
        for ($n = $sum = 0; $n < 400; $n++) { $sum = inner($sum); }
        opcache_invalidate(__DIR__ . '/callee.php', true);
        PHP]);
    // Only loops start traces, so the outer one links to the inner. The log has one line for each that is compiled.
    $settings = ['opcache.jit_hot_func' => 0, 'opcache.jit_hot_return' => 0, 'opcache.jit_debug' => 1 << 14];
    $log = run_requests(2, "$directory/main.php", MODES['tracing'] + $settings, [], false);
    return substr_count($log, ' compiled') > 100;
}
