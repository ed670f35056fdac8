<?php

// For the tests that Deferrer has rewritten. With the extension a loader declares their functions.
// Without it, as a control, they are all declared at the start.

namespace Tests;

function start(...$declarers)
{
    if (!extension_loaded('function_autoload')) {
        foreach ($declarers as $declarer) {
            $declarer();
        }
        return;
    }
    // By name, since a closure would take an object's number.
    spl_autoload_register_function_loader('Tests\declare_function');
}

function declare_function($name)
{
    $short = substr(strrchr("\\$name", '\\'), 1);
    // An unqualified call in a namespace may mean the global function.
    foreach ([substr($name, 0, -strlen($short)), ''] as $namespace) {
        if (!str_starts_with($short, '__declare_') && function_exists("{$namespace}__declare_$short", false)) {
            function_exists($namespace . $short, false) || "{$namespace}__declare_$short"();
            return;
        }
    }
}
