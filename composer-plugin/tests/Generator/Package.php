<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** What a package, or a project's root, consists of. */
final class Package
{
    /** Its `autoload.files`. */
    public $listed = [];
    /** The namespace of each file that people may edit, by its path. */
    public $editable = [];
    /** The paths of the PSR-4 classes that nothing extends. */
    public $classes = [];
    /** A constant, a class and an interface that its files can rely on. */
    public $base;
    public $isLinked = false;
    /** Code that is yet to be written, by its path. */
    public $unwritten = [];

    public function __construct(public $name, public $namespace)
    {
    }

    public function manifest()
    {
        $autoload = ['files' => array_values($this->listed), 'psr-4' => ["$this->namespace\\" => 'src']];
        return ['name' => $this->name, 'version' => '1.0.0', 'autoload' => $autoload];
    }
}
