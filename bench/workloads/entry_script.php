<?php

declare(strict_types=1);

namespace Bench\Calls;

function call_from_entry_script(int $count): int
{
    for ($i = $sum = 0; $i < $count; $i++) {
        $sum += lazy($i);
    }
    return $sum;
}

if (extension_loaded('function_autoload')) {
    spl_autoload_register_function_loader(static function (): void {
        require __DIR__ . '/calls/lazy.php';
    });
} else {
    require __DIR__ . '/calls/lazy.php';
}
echo call_from_entry_script((int) getenv('CALLS')), "\n";
