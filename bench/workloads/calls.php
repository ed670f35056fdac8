<?php

declare(strict_types=1);

namespace Bench\Calls;

require __DIR__ . '/calls/eager.php';
if (extension_loaded('function_autoload')) {
    spl_autoload_register_function_loader(static function (): void {
        require __DIR__ . '/calls/lazy.php';
    });
} else {
    require __DIR__ . '/calls/lazy.php';
}
require __DIR__ . '/calls/loops.php';

$count = (int) getenv('N');
$loops = [
    'builtin' => call_builtin(...),
    'eager' => call_eager(...),
    'lazy' => call_lazy(...),
    'variable' => fn (int $count): int => call_variable($count, 'Bench\Calls\lazy'),
    'temporary' => call_temporary(...),
];
$start = hrtime(true);
foreach ($loops as $kind => $loop) {
    if (in_array(getenv('KIND'), [$kind, 'mixed'], true)) {
        echo $loop($count), "\n";
    }
}
if (PHP_SAPI === 'cli') {
    printf("Elapsed time: %.6f sec\n", (hrtime(true) - $start) / 1e9);
}
