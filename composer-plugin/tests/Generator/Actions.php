<?php

namespace FunctionAutoload\Composer\Tests\Generator;

use FunctionAutoload\Composer\Tests\Sandbox;

/** What people do to a project. Each action says what it did, or gives null if there was nothing to do it to. */
final class Actions
{
    /** Those that run Composer are rarer, since they take most of the time. */
    private const WEIGHTS = [
        'changeValue' => 4,
        'renameFunction' => 6,
        'wakeEffect' => 2,
        'addDeclaration' => 8,
        'removeDeclaration' => 3,
        'addClass' => 5,
        'removeClass' => 1,
        'addListedFile' => 3,
        'removeListedFile' => 1,
        'editLists' => 4,
        'relocate' => 4,
        'link' => 1,
        'reinstall' => 1,
        'dump' => 4,
        'addModule' => 5,
    ];

    /** The project with the second vendor/, once there is one. */
    public $module;

    public function __construct(
        private $dice,
        private $names,
        private $declarations,
        private $author,
        private $sandbox,
        private $project,
        private $runner,
    ) {
    }

    public function install()
    {
        foreach (array_slice(['a/one', 'b/two', 'c/three', 'd/four'], 0, $this->dice->between(2, 4)) as $name) {
            $this->project->packages[] = $package = $this->author->package($name);
            $package->isLinked = $this->dice->chance(20);
        }
        $this->author->addNesting($this->dice->pick($this->project->members()));
        return $this->project->save()->composer('update');
    }

    public function any()
    {
        do {
            $project = $this->module && $this->dice->chance(20) ? $this->module : $this->project;
            $done = $this->{$this->dice->weighted(self::WEIGHTS)}($project, $this->dice->pick($project->members()));
        } while ($done === null);
        return "{$project->root->name}: $done";
    }

    private function changeValue($project, $package)
    {
        $change = fn ($code) => preg_replace("/'t\\d{4}'/", $this->names->tag(), $code, 1);
        return $this->edit($project, $package, 'change a value, keeping the size,', $change);
    }

    private function renameFunction($project, $package)
    {
        return $this->edit($project, $package, 'rename a function, keeping the size,', function ($code, $namespace) {
            $old = preg_match('/function (gen_f\d+)/', $code, $match) ? $match[1] : null;
            return $old ? str_replace($old, Names::short($this->names->fresh('function', $namespace)), $code) : $code;
        });
    }

    private function wakeEffect($project, $package)
    {
        $wake = fn ($code) => str_replace(Author::DORMANT, strtr(Author::DORMANT, '/', ' '), $code);
        return $this->edit($project, $package, 'turn on an effect, keeping the size,', $wake);
    }

    private function addDeclaration($project, $package)
    {
        $add = fn ($code, $namespace) => "$code{$this->declarations->any($namespace, $package->base)}\n";
        return $this->edit($project, $package, 'add a declaration', $add);
    }

    private function removeDeclaration($project, $package)
    {
        $remove = fn ($code) => preg_replace('/^(function|if \(!function_exists|define\().*\n/m', '', $code, 1);
        return $this->edit($project, $package, 'remove a declaration', $remove);
    }

    private function addClass($project, $package)
    {
        $path = $this->author->addClass($package);
        $project->save();
        return "add {$project->installed($package, $path)}";
    }

    private function removeClass($project, $package)
    {
        if (!$path = array_pop($package->classes)) {
            return null;
        }
        $project->delete($package, $path);
        return "delete {$project->installed($package, $path)}";
    }

    private function addListedFile($project, $package)
    {
        $path = $this->author->addListedFile($package);
        $project->save();
        $then = $this->dice->chance(60) ? $this->publish($project, $package) : 'no dump';
        return "add and list {$project->installed($package, $path)}; $then";
    }

    private function removeListedFile($project, $package)
    {
        if (!$path = $this->dice->pick(preg_grep('/^file/', $package->listed))) {
            return null;
        }
        $package->listed = array_diff($package->listed, [$path]);
        unset($package->editable[$path]);
        $project->save()->delete($package, $path);
        return "delete and unlist {$project->installed($package, $path)}; {$this->publish($project, $package)}";
    }

    /** As a script or another plugin does after a dump. */
    private function editLists($project, $package)
    {
        $change = $this->dice->pick(['drop', 'put last', 'put first']);
        if ($change === 'put first') {
            $path = "override{$this->names->serial()}.php";
            $code = $this->declarations->guardedFunction($this->names->contested('function', ''));
            $this->sandbox->write([$path => $code], $project->folder);
        } elseif ($path = $this->dice->pick(preg_grep('/^file/', $package->listed))) {
            $path = $project->installed($package, $path);
        } else {
            return null;
        }
        foreach (['autoload_static.php', 'autoload_files.php'] as $list) {
            $lines = file($file = $project->path("vendor/composer/$list"));
            $entries = preg_grep("/^ *'[0-9a-f]{32}' => /", $lines);
            $chosen = preg_grep('~/' . basename($path) . "'~", $entries);
            $others = array_diff_key($entries, $chosen);
            array_splice($lines, array_key_first($entries), count($entries), match ($change) {
                'drop' => $others,
                'put last' => [...$others, ...$chosen],
                'put first' => ["'" . md5($path) . "' => __DIR__ . '/../..' . '/$path',\n", ...$others],
            });
            file_put_contents($file, $lines);
        }
        return "in Composer's lists, $change $path";
    }

    private function relocate($project)
    {
        if ($project !== $this->project) {
            return null;
        }
        $this->runner->stopServers();
        $command = $this->dice->pick([['mv'], ['cp', '-a'], ['cp', '-RP']]);
        $target = dirname($this->sandbox->root) . "/project{$this->names->serial()}";
        Sandbox::execute([...$command, $this->sandbox->root, $target]);
        $this->sandbox->root = $target;
        return implode(' ', $command) . ' to ' . basename($target);
    }

    private function link($project, $package)
    {
        if ($package === $project->root) {
            return null;
        }
        // A server's cache of real paths would go on to use the old folder.
        $this->runner->stopServers();
        $package->isLinked = !$package->isLinked;
        return ($package->isLinked ? 'link' : 'unlink') . " $package->name; {$project->save()->composer('update')}";
    }

    private function reinstall($project, $package)
    {
        return $package === $project->root ? null : $project->composer('reinstall', $package->name);
    }

    private function dump($project)
    {
        return $project->composer('dump-autoload', ...$this->dice->pick([[], [], [], ['-o'], ['--no-plugins']]));
    }

    private function addModule($project)
    {
        if ($this->module) {
            return null;
        }
        $hasPlugin = $this->dice->chance(70);
        $this->module = new Project($this->sandbox, '../module', $this->author->package('test/module'), $hasPlugin);
        $this->module->packages[] = $this->author->package($this->dice->pick(['a/extra', 'z/extra']));
        foreach ($project->packages as $package) {
            if ($this->dice->chance(40)) {
                $this->module->packages[] = $this->nextVersion($project, $package);
            }
        }
        $this->module->save()->composer('update');
        $packages = implode(', ', array_column($this->module->packages, 'name'));
        return 'install ../module ' . ($hasPlugin ? 'with' : 'without') . " the plugin, and $packages";
    }

    private function nextVersion($project, $package)
    {
        $next = clone $package;
        $source = $project->path($project->source($package, ''));
        foreach ([...glob("$source*.php"), ...glob("{$source}src/*.php")] as $file) {
            $code = preg_replace("/'t(?=\\d)/", "'v", file_get_contents($file));
            $next->unwritten[substr($file, strlen($source))] = $code;
        }
        $this->author->addListedFile($next);
        $this->author->addClass($next);
        return $next;
    }

    private function publish($project, $package)
    {
        return $project->composer($package === $project->root ? 'dump-autoload' : 'update');
    }

    /** Edits the installed copy, so a reinstall undoes it unless the package is linked. */
    private function edit($project, $package, $description, $change)
    {
        $path = $this->dice->pick(array_keys($package->editable));
        $file = $project->path($installed = $project->installed($package, $path));
        $old = file_get_contents($file);
        $new = $change($old, $package->editable[$path]);
        if ($new === $old) {
            return null;
        }
        file_put_contents($file, $new);
        // As when an archive or a backup supplies the new version.
        $isBackdated = $this->dice->chance(20) && touch($file, time() - $this->names->serial());
        return "$description in $installed" . ($isBackdated ? ', with an old time' : '');
    }
}
