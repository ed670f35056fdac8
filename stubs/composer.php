<?php

// Declarations for IDEs and static analysers. Never include this file.

namespace FunctionAutoload;

/** @internal Composer's loop over `autoload.files` is compiled to call this. */
function next_files(mixed $files, bool $hasBegun): mixed
{
}
