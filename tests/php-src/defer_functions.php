<?php

// Rewrites the phpt files below the given folders with Deferrer, and prints the path of each that has changed.

require __DIR__ . '/Deferrer.php';

foreach (array_slice($argv, 1) as $folder) {
    $files = new RecursiveIteratorIterator(new RecursiveDirectoryIterator($folder));
    foreach (array_keys(iterator_to_array(new RegexIterator($files, '/\.phpt$/'))) as $file) {
        $parts = preg_split('/^(--[A-Z_]+--\r?\n)/m', file_get_contents($file), flags: PREG_SPLIT_DELIM_CAPTURE);
        $section = array_key_first(preg_grep('/^--FILE--/', $parts));
        // A list of functions rightly lacks those that no loader has been asked for.
        if ($section !== null && !str_contains($parts[$section + 1], 'get_defined_functions')) {
            $parts[$section + 1] = (new Tests\Deferrer($parts[$section + 1]))->rewrite();
            if ($parts[$section + 1] !== null) {
                // Printed opcodes would show the JIT's guards. The rest of the output must equal the control's.
                $text = preg_replace('/^opcache\.opt_debug_level *=.*\n/m', '', implode($parts));
                // The file may be a hard link to the original.
                unlink($file);
                file_put_contents($file, $text);
                echo "$file\n";
            }
        }
    }
}
