<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** Writes entry scripts, and scripts to preload. */
final class Scripts
{
    public function __construct(private $dice, private $names, private $uses, private $declarations, private $project)
    {
    }

    public function entry($module)
    {
        $namespace = $this->dice->pick(['', ...Names::NAMESPACES]);
        $use = fn () => $this->uses->statement($namespace);
        $helper = fn () => $this->helper($namespace, 'contested');
        $place = $module ? $this->dice->pick(['absent', 'before', 'after', 'nested']) : 'absent';
        $other = "__DIR__ . '/../module/vendor/autoload.php'";
        return implode("\n", [
            ...($namespace === '' ? [] : ["namespace $namespace;"]),
            "require __DIR__ . '/support.php';",
            ...$this->sometimes(25, $helper),
            ...$this->sometimes(10, $use),
            ...$this->sometimes(10, $this->classByHand(...)),
            ...($place === 'before' ? ["\\start($other);", ...$this->sometimes(50, $use)] : []),
            ...($place === 'nested' ? ["\$nested = $other;"] : []),
            "\\start(__DIR__ . '/vendor/autoload.php');",
            ...($place === 'after' ? [...$this->sometimes(50, $use), "\\start($other);"] : []),
            ...$this->dice->shuffle([
                ...$this->dice->several(2, $this->dice->pick([4, 14]), $use),
                ...$this->sometimes(25, $helper),
                ...$this->sometimes(15, fn () => $this->helper($namespace, 'any')),
                ...$this->sometimes(10, fn () => $this->constantAgain($namespace)),
                ...$this->sometimes(10, fn () => "\\register_shutdown_function(function () { {$use()} });"),
                // The other vendor/ may have supplied its own copy of the file, which a second one would clash with.
                ...$this->sometimes(in_array($place, ['absent', 'after']) ? 20 : 0, $this->listedFileByHand(...)),
            ]),
        ]);
    }

    public function preload()
    {
        if ($this->dice->chance(50)) {
            return implode("\n", [
                "require __DIR__ . '/support.php';",
                'ob_start();',
                "start(__DIR__ . '/vendor/autoload.php');",
                ...$this->dice->several(0, 4, fn () => $this->uses->statement('')),
                'ob_end_clean();',
            ]);
        }
        $paths = $this->dice->several(1, 4, fn () => $this->file($this->dice->pick(['classes', 'classes', 'listed'])));
        $compile = fn ($path) => "is_file($path) && @opcache_compile_file($path);";
        return implode("\n", array_map($compile, array_unique($paths)));
    }

    private function sometimes($percent, $make)
    {
        return $this->dice->chance($percent) ? $this->dice->several(1, 2, $make) : [];
    }

    private function helper($namespace, $choice)
    {
        $kind = $this->dice->weighted(['function' => 4, 'constant' => 2, 'class' => 1]);
        $name = $this->names->$choice($kind, $this->dice->pick(['', $namespace]));
        $code = $this->declarations->{'guarded' . ucfirst($kind)}($name);
        $home = Names::namespaceOf($name);
        return $home === $namespace ? $code : 'eval(' . var_export("namespace $home { $code }", true) . ');';
    }

    private function constantAgain($namespace)
    {
        return 'const ' . Names::short($this->names->any('constant', $namespace)) . " = {$this->names->tag()};";
    }

    private function classByHand()
    {
        $path = $this->file('classes');
        return "\\is_file($path) && require_once $path;";
    }

    private function listedFileByHand()
    {
        $path = $this->file('listed');
        return Uses::show('require_once', "\\is_file($path) ? require_once $path : null");
    }

    private function file($kind)
    {
        $package = $this->dice->pick($this->project->members());
        return "__DIR__ . '/{$this->project->installed($package, $this->dice->pick($package->$kind) ?? 'none.php')}'";
    }
}
