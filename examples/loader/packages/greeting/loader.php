<?php

declare(strict_types=1);

spl_autoload_register_function_loader(static function (string $name): void {
    $file = __DIR__ . '/functions/' . strtr($name, '\\', '/') . '.php';
    if (is_file($file)) {
        require_once $file;
    }
});
