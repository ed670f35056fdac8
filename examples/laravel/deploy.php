<?php

// Makes the database, the caches of `artisan optimize`, and the list for preload.php.

declare(strict_types=1);

use Illuminate\Contracts\Console\Kernel as ConsoleKernel;
use Illuminate\Contracts\Http\Kernel as HttpKernel;
use Illuminate\Http\Request;

$loader = require __DIR__ . '/vendor/autoload.php';

foreach (['bootstrap/cache', 'storage/framework/views', 'storage/logs'] as $folder) {
    mkdir(__DIR__ . "/$folder", recursive: true);
}
// With sessions in cookies, a request leaves nothing behind for the next.
$key = base64_encode(random_bytes(32));
file_put_contents(__DIR__ . '/.env', "APP_KEY=base64:$key\nSESSION_DRIVER=cookie\nCACHE_STORE=file\n");
(new PDO('sqlite:' . __DIR__ . '/database/database.sqlite'))->exec(file_get_contents(__DIR__ . '/database/books.sql'));

$app = require __DIR__ . '/bootstrap/app.php';
$app->make(ConsoleKernel::class)->call('optimize') === 0 || exit(1);

$app = require __DIR__ . '/bootstrap/app.php';
$kernel = $app->make(HttpKernel::class);
foreach (['/api/greetings/world', '/books'] as $uri) {
    $response = $kernel->handle($request = Request::create($uri));
    $response->isOk() || throw $response->exception ?? new RuntimeException("$uri failed");
    $kernel->terminate($request, $response);
}
$declared = [...get_declared_interfaces(), ...get_declared_traits(), ...get_declared_classes()];
$classes = array_values(array_intersect($declared, array_keys($loader->getClassMap())));
file_put_contents(__DIR__ . '/bootstrap/cache/classes.php', '<?php return ' . var_export($classes, true) . ';');
