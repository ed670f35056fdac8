<?php

// Copied into each generated project, whose scripts print through it.

function show($label, $value)
{
    $value = $value instanceof Throwable ? $value::class . ": {$value->getMessage()}" : $value;
    echo "$label: ", json_encode($value, JSON_UNESCAPED_SLASHES | JSON_PARTIAL_OUTPUT_ON_ERROR), "\n";
}

/** Runs an autoloader, and says how many files of the project are included by then. */
function start($autoloader)
{
    // Only an eager run hears what the compiler deprecates in a listed file.
    $level = error_reporting(E_ALL & ~E_DEPRECATED);
    require $autoloader;
    error_reporting($level);
    echo '# included ', count(preg_grep('~/vendor/composer/~', get_included_files(), PREG_GREP_INVERT)), "\n";
}

set_error_handler(function ($level, $message, $file, $line) {
    if (error_reporting() & $level) {
        show('handler', "$message in $file:$line");
    }
});
