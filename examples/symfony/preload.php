<?php

// For opcache.preload: the classes that Symfony chose when it compiled the container.

declare(strict_types=1);

require __DIR__ . '/var/cache/prod/App_KernelProdContainer.preload.php';
