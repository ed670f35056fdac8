<?php

// Runs after a request's script, as auto_append_file.

declare(strict_types=1);

echo "\n", memory_get_peak_usage();
