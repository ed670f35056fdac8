<?php

declare(strict_types=1);

namespace Acme\Greeting;

function greet(string $name): string
{
    return "Hello, $name";
}
