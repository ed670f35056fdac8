<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** Makes up packages and their files. */
final class Author
{
    /** The first listed file of each package, which the others need. */
    public const BASE = 'base.php';
    /** An effect that an edit can turn on without changing the file's size. */
    public const DORMANT = "//echo 'awake', PHP_EOL;";

    public function __construct(private $dice, private $names, private $uses, private $declarations)
    {
    }

    public function package($name)
    {
        $package = new Package($name, $this->dice->pick(Names::NAMESPACES));
        $this->addBase($package);
        $this->dice->several(1, 4, fn () => $this->addListedFile($package));
        $this->dice->several(1, 2, fn () => $this->addClass($package));
        return $package;
    }

    public function addListedFile($package)
    {
        $path = "file{$this->names->serial()}.php";
        $namespace = $this->dice->pick(['', '', $package->namespace, $package->namespace, ...Names::NAMESPACES]);
        $kind = $this->dice->weighted(['declarations' => 12, 'stub' => 3, 'polyfill' => 2, 'effects' => 2]);
        $this->add($package, $path, $namespace, match ($kind) {
            'declarations' => $this->declarations($package, $namespace),
            'stub' => $this->stub($package, $namespace),
            'polyfill' => $this->polyfill($package, $namespace),
            'effects' => $this->effects($package, $namespace),
        });
        return $package->listed[] = $path;
    }

    public function addClass($package)
    {
        $name = $this->names->fresh('class', $package->namespace);
        $path = 'src/' . Names::short($name) . '.php';
        $package->unwritten[$path] = "namespace $package->namespace;\n{$this->declarations->plainClass($name)}";
        return $package->classes[] = $path;
    }

    /** A listed file that runs another autoloader, if the entry script names one. */
    public function addNesting($package)
    {
        $package->unwritten['nesting.php'] = 'if (isset($GLOBALS["nested"])) { require $GLOBALS["nested"]; }';
        array_splice($package->listed, $this->dice->between(1, count($package->listed)), 0, 'nesting.php');
    }

    private function addBase($package)
    {
        $namespace = $package->namespace;
        $package->base = [
            'constant' => Names::join($namespace, "GEN_BASE{$this->names->serial()}"),
            'class' => $this->names->newParent($namespace),
            'interface' => Names::join($namespace, "GenBase{$this->names->serial()}"),
        ];
        $short = array_map(Names::short(...), $package->base);
        $code = ["const {$short['constant']} = {$this->names->tag()};"];
        $class = $this->declarations->plainClass($package->base['class']);
        foreach (['class' => $class, 'interface' => "interface {$short['interface']} {}"] as $kind => $declaration) {
            if ($this->dice->chance(50)) {
                $code[] = $declaration;
            } else {
                $package->unwritten["src/$short[$kind].php"] = "namespace $namespace;\n$declaration";
            }
        }
        $this->add($package, $package->listed[] = self::BASE, $namespace, $code);
    }

    private function add($package, $path, $namespace, $statements)
    {
        $head = $namespace === '' ? [] : ["namespace $namespace;"];
        $package->unwritten[$path] = implode("\n", [...$head, self::DORMANT, ...$statements]);
        $package->editable[$path] = $namespace;
    }

    private function declarations($package, $namespace)
    {
        return $this->dice->several(1, 4, fn () => $this->declarations->any($namespace, $package->base));
    }

    private function stub($package, $namespace)
    {
        $path = "required{$this->names->serial()}.php";
        $name = $this->names->exclusive('function', $namespace);
        $rest = $this->dice->chance(20) ? $this->stub($package, $namespace) : $this->declarations($package, $namespace);
        $this->add($package, $path, $namespace, [$this->declarations->plainFunction($name), ...$rest]);
        $target = "__DIR__ . '/$path'";
        return [$this->dice->pick([
            "require $target;",
            "require_once $target;",
            "if (!function_exists('$name')) { require $target; }",
            "if (\\PHP_VERSION_ID >= 80000) { return require $target; }",
            "if ({$this->declarations->condition($namespace)}) { include_once $target; }",
        ])];
    }

    private function polyfill($package, $namespace)
    {
        return [
            $this->declarations->guardedFunction($this->names->contested('function', $namespace)),
            "if ({$this->declarations->condition($namespace)}) { return; }",
            ...$this->declarations($package, $namespace),
        ];
    }

    private function effects($package, $namespace)
    {
        // A list here loads all earlier files, in every run of the project.
        $uses = $this->dice->several(1, 3, fn () => $this->uses->statement($namespace, $this->dice->chance(25)));
        return $this->dice->shuffle([...$uses, $this->declarations->any($namespace, $package->base)]);
    }
}
