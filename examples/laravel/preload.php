<?php

// For opcache.preload: the classes that deploy.php saw the routes use.

declare(strict_types=1);

require __DIR__ . '/vendor/autoload.php';

array_map(class_exists(...), require __DIR__ . '/bootstrap/cache/classes.php');
