<?php

// Operations that succeed, or fail for other reasons, with a loader registered for every type.

declare(strict_types=1);

namespace Bench;

return static function (Bench $bench): \Generator {
    $operations = [
        'Fetching a constant' => ['$x = KNOWN;', 1.01],
        'defined() on a literal, in a condition' => ["if (!defined('KNOWN')) { exit; }", 1.01],
        'defined() on a literal, as a value' => ["\$x = defined('KNOWN');", null],
        'defined() on a variable' => ['defined($constant);', 1.01],
        'is_file() from the stat cache' => ['is_file(__FILE__);', null],
        'The same, with a relative path' => ["is_file('src/lib.rs');", null],
        'Opening, reading and closing a file' => ['fgets($x = fopen(__FILE__, "r")); fclose($x);', 1.01],
        'file_get_contents()' => ['file_get_contents(__FILE__);', 1.01],
        'array_map() with a closure' => ['array_map($closure, [1]);', 1.05],
        'usort() with a closure' => ['$list = [2, 1]; usort($list, $closure);', 1.05],
        'is_callable() with a closure' => ['is_callable($closure);', 1.05],
        'function_exists() on a defined name' => ['function_exists($function);', 1.05],
        'Throwing and catching an Exception' => ['try { throw new Exception(); } catch (Exception) {}', 1.02],
        'Throwing and catching an Error' => ['try { throw new Error(); } catch (Error) {}', 1.02],
    ];
    foreach ($operations as $title => [$statement, $target]) {
        $script = $bench->write('operations/' . md5($title) . '.php', <<<PHP
            <?php
            extension_loaded('function_autoload') && php\\autoload_register(fn () => null, 15);
            define(strtoupper(\$_SERVER['NAME']), 1);
            chdir(dirname(__DIR__, 3));
            function run(\$count, \$constant, \$function, \$closure) {
                for (\$i = 0; \$i < \$count; \$i++) { $statement }
                return \$x ?? null;
            }
            run((int) getenv('N'), 'KNOWN', 'run', fn () => 0);
            PHP);
        yield Comparison::withStock($title, new Job($script, 20_000, environment: ['NAME' => 'known']), $target);
    }
};
