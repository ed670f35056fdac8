<?php

declare(strict_types=1);

namespace Bench\FirstCall;

function descend(int $depth, string $uses): void
{
    if ($depth > 0) {
        descend($depth - 1, $uses);
    } else {
        require $uses;
    }
}

$uses = (string) getenv('USES');
$folder = dirname($uses);
$loader = static function (string $name) use ($folder): void {
    require "$folder/$name.php";
};
spl_autoload_register($loader);
spl_autoload_register_function_loader($loader);
descend((int) getenv('DEPTH'), $uses);
