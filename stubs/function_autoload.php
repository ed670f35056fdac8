<?php

// Declarations for IDEs and static analysers. Never include this file.

/**
 * Adds a loader, which is called with the name of each undefined function that PHP looks for.
 * Registering a loader twice changes nothing.
 *
 * @param callable(string): mixed $callback
 * @throws ValueError if the callback is spl_autoload_call_function_loader()
 */
function spl_autoload_register_function_loader(callable $callback, bool $prepend = false): bool
{
}

/**
 * Removes a loader, and says whether it was registered.
 *
 * @param callable(string): mixed $callback
 */
function spl_autoload_unregister_function_loader(callable $callback): bool
{
}

/**
 * The loaders, in the order in which they run.
 *
 * @return list<callable(string): mixed>
 */
function spl_autoload_function_loaders(): array
{
}

/** Runs the loaders with this name until one leaves the function defined. */
function spl_autoload_call_function_loader(string $function_name): void
{
}
