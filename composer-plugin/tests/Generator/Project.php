<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** A root package and those that it requires, as files that Composer installs. */
final class Project
{
    public $packages = [];

    /** @param string $folder Relative to the sandbox's root. */
    public function __construct(private $sandbox, public $folder, public $root, private $hasPlugin)
    {
        is_dir($this->path('')) || mkdir($this->path(''));
    }

    public function path($relative)
    {
        return "{$this->sandbox->root}/$this->folder/$relative";
    }

    public function members()
    {
        return [...$this->packages, $this->root];
    }

    /** Where the application finds a package's file, relative to the project. */
    public function installed($package, $path)
    {
        return $package === $this->root ? $path : "vendor/$package->name/$path";
    }

    /** Where Composer installs a package's file from, relative to the project. */
    public function source($package, $path)
    {
        return $package === $this->root ? $path : "../sources/{$this->root->name}/$package->name/$path";
    }

    /** Writes the manifests and the new files, in installed packages too. It does not run Composer. */
    public function save()
    {
        foreach ($this->members() as $package) {
            $files = [$this->source($package, 'composer.json') => json_encode($this->manifest($package))];
            foreach ($package->unwritten as $path => $code) {
                $files[$this->source($package, $path)] = $code;
                if (is_dir($this->path($this->installed($package, '')))) {
                    $files[$this->installed($package, $path)] = $code;
                }
            }
            $this->sandbox->write($files, $this->folder);
            $package->unwritten = [];
        }
        return $this;
    }

    public function delete($package, $path)
    {
        foreach ([$this->source($package, $path), $this->installed($package, $path)] as $copy) {
            clearstatcache();
            is_file($this->path($copy)) && unlink($this->path($copy));
        }
    }

    public function composer(...$arguments)
    {
        $this->sandbox->composer("--working-dir=$this->folder", ...$arguments);
        clearstatcache(true);
        return 'composer ' . implode(' ', $arguments);
    }

    private function manifest($package)
    {
        if ($package !== $this->root) {
            return $package->manifest();
        }
        $repository = fn ($url, $isLinked) => ['type' => 'path', 'url' => $url, 'options' => ['symlink' => $isLinked]];
        $repositories = [['packagist.org' => false], $repository(dirname(__DIR__, 2), true)];
        $require = $this->hasPlugin ? ['function-autoload/composer-plugin' => '*'] : [];
        foreach ($this->packages as $required) {
            $repositories[] = $repository($this->source($required, ''), $required->isLinked);
            $require[$required->name] = '1.0.0';
        }
        $config = ['allow-plugins' => true, 'autoloader-suffix' => ucfirst(basename($package->name))];
        return $package->manifest() + compact('repositories', 'require', 'config');
    }
}
