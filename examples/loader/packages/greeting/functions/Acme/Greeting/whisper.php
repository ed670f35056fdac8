<?php

declare(strict_types=1);

namespace Acme\Greeting;

function whisper(string $text): string
{
    return strtolower($text);
}
