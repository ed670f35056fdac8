<?php

// Declarations for IDEs and static analysers. Never include this file.

/**
 * Sets the map that is asked before the class loaders. It can be set once in a request.
 *
 * @param array<string, string> $mapping lower-case class name => file
 */
function autoload_set_classmap(array $mapping): void
{
}

/** @return array<string, string> */
function autoload_get_classmap(): array
{
}

/**
 * Adds a map that is asked before the function loaders.
 *
 * @param array<string, string> $map lower-case function name => file
 */
function autoload_add_function_map(array $map): void
{
}

/** @return list<array<string, string>> */
function autoload_get_function_maps(): array
{
}

/**
 * Adds a map that is asked before the constant loaders.
 *
 * @param array<string, string> $map constant name, with its namespace in lower case => file
 */
function autoload_add_constant_map(array $map): void
{
}

/** @return list<array<string, string>> */
function autoload_get_constant_maps(): array
{
}

/**
 * Adds a map of the names that are loaded as soon as a file is included, or now if it has been.
 *
 * @param array<string, array<string, int>> $map "file.php" or "folder/file.php" => name => php\AUTOLOAD_* mask
 */
function autoload_add_dependency_map(array $map): void
{
}
