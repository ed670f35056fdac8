<?php

declare(strict_types=1);

namespace Bench\Calls;

function lazy(int $n): int
{
    return $n & 7;
}
