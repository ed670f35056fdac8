<?php

// Compiles the container, the routes, the templates and the translations.

declare(strict_types=1);

use App\Kernel;
use Symfony\Bundle\FrameworkBundle\Console\Application;
use Symfony\Component\Console\Input\StringInput;

require __DIR__ . '/vendor/autoload.php';

(new Application(new Kernel('prod', debug: false)))->run(new StringInput('cache:warmup'));
