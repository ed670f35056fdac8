<?php

spl_autoload_register(function ($class) {
    $folders = ['FunctionAutoload\Composer\Tests\\' => __DIR__, 'FunctionAutoload\Composer\\' => __DIR__ . '/../src'];
    foreach ($folders as $prefix => $folder) {
        if (str_starts_with($class, $prefix)) {
            return require "$folder/" . strtr(substr($class, strlen($prefix)), '\\', '/') . '.php';
        }
    }
});
