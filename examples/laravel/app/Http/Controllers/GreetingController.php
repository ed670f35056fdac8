<?php

declare(strict_types=1);

namespace App\Http\Controllers;

use Illuminate\Http\JsonResponse;
use Illuminate\Support\Str;

final class GreetingController
{
    public function show(string $name): JsonResponse
    {
        return response()->json(['greeting' => 'Hello, ' . Str::title($name), 'locale' => config('app.locale')]);
    }
}
