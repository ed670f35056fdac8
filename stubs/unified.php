<?php

// Declarations for IDEs and static analysers. Never include this file.

namespace php;

const AUTOLOAD_CLASS = 1;
const AUTOLOAD_FUNCTION = 2;
const AUTOLOAD_CONSTANT = 4;
const AUTOLOAD_STREAM = 8;

/**
 * Adds a loader for each type in the mask. It is called with the missing name and that name's type.
 *
 * @param callable(string, int): mixed $callback
 * @throws \ValueError if the mask is empty or has an unknown bit
 */
function autoload_register(callable $callback, int $type, bool $prepend = false): bool
{
}

/** Removes a loader for the types in the mask, or for all, and says whether it was registered for any. */
function autoload_unregister(callable $callback, int $type = 0): bool
{
}

/**
 * The loaders for exactly one type, in order, whichever API registered them.
 *
 * @return list<callable>
 */
function autoload_list(int $type): array
{
}
