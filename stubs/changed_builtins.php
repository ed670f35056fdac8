<?php

// PHP's own functions that gain a parameter. For IDEs and static analysers: never include this file.

/** Whether the function is defined, after an attempt to load it unless $autoload is false. */
function function_exists(string $function, bool $autoload = true): bool
{
}

/** Whether the constant is defined, after an attempt to load it unless $autoload is false. */
function defined(string $constant_name, bool $autoload = true): bool
{
}
