--TEST--
No scope function reaches a dead frame after exit, a fatal error or an uncaught exception
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$places = [
    'a function' => 'run(%s);',
    'the main script' => '$text = str_repeat("v", 2); $kept = fn () { echo "$text "; $text .= %s; }; $kept();',
    'a fiber' => '(new Fiber(fn () => run(%s)))->start();',
    'a fiber inside' => '$text = str_repeat("v", 2); (new Fiber($kept = fn () { echo "$text "; $text .= %s; }))->start();',
    'a generator' => '$kept = fn () { echo "vv "; yield $text = str_repeat("v", 2) . %s; }; $g = $kept(); $g->current();',
    'beside suspended ones' => 'function g() { $text = [str_repeat("v", 2)];
        $GLOBALS["fiber"] = new Fiber(fn () { Fiber::suspend(); $text[] = 1; }); $GLOBALS["fiber"]->start();
        $GLOBALS["inner"] = (fn () { yield $text; yield $text; })(); $GLOBALS["inner"]->current();
        $GLOBALS["kept"] = fn () { return $text; }; yield; } $g = g(); $g->current(); echo "vv "; %s;',
];
$faults = ['exit' => 'exit(0)', 'fatal' => 'eval("class stdClass {}")', 'memory' => 'str_repeat("x", 1 << 29)', 'uncaught' => 'absent()'];
$directory = temporary_directory();
foreach ($places as $place => $code) {
    echo "$place:";
    foreach ($faults as $fault) {
        $argument = str_contains($code, 'run(') ? "fn () => $fault" : $fault;
        file_put_contents("$directory/main.php", '<?php
            function run($fault) { $text = str_repeat("v", 2); ($GLOBALS["kept"] = fn () { echo "$text "; $fault(); })(); }
            register_shutdown_function(function () {
                $steps = [fn () => $GLOBALS["g"] = null, fn () => ($GLOBALS["inner"] ?? null)?->next(),
                    fn () => ($GLOBALS["fiber"] ?? null)?->resume(), fn () => $GLOBALS["kept"]()];
                foreach ($steps as $step) {
                    try { $step(); $said = "ran"; } catch (Error $error) { $said = $error->getMessage(); }
                }
                $own = 1; (fn () { $own++; })(); echo "$said $own;";
            }); ' . sprintf($code, $argument));
        $outputs = [];
        foreach (MODES as $settings) {
            $output = run_requests(2, "$directory/main.php", $settings + ['display_errors' => 0]);
            // Where the engine unwinds, as PHP 8.4 does out of memory, the main script has unset the variable.
            $dead = ['Cannot call scope function: defining scope has exited', 'Value of type null is not callable'];
            $output = str_replace($dead, 'dead', $output);
            $outputs[] = preg_replace('/Status: 500.*\n|\[status 255\]\n/', '', $output);
        }
        echo ' ', implode(' BUT ', array_unique($outputs));
    }
    echo "\n";
}
?>
--EXPECT--
a function: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
the main script: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
a fiber: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
a fiber inside: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
a generator: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
beside suspended ones: vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2; vv dead 2;vv dead 2;
