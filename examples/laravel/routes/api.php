<?php

declare(strict_types=1);

use App\Http\Controllers\GreetingController;
use Illuminate\Support\Facades\Route;

Route::get('/greetings/{name}', [GreetingController::class, 'show']);
