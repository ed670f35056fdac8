<?php

declare(strict_types=1);

namespace Acme\Greeting;

function shout(string $text): string
{
    return strtoupper($text) . '!';
}
