<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Planning;

use FunctionAutoload\Composer\Project\Entry;

/** A run of lazy files, and the eager ones that follow it. An eager file sees only the names before it. */
final class Step
{
    /** @var list<Entry> */
    public array $lazy = [];

    /** @var list<Entry> */
    public array $eager = [];

    /** @var array<string, non-empty-list<string>> symbol => the files to include for it, in order */
    public array $symbols = [];

    /** @var array<string, list<string>> real path => the symbols of this step that it uses unqualified */
    public array $dependencies = [];
}
