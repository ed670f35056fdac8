<?php

declare(strict_types=1);

namespace Bench\Calls;

function eager(int $n): int
{
    return $n & 7;
}
