<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** Writes code that declares names. */
final class Declarations
{
    /** @param int $contest The percentage of declarations that take a contested name. */
    public function __construct(private $dice, private $names, private $uses, private $contest)
    {
    }

    /** `$base` names a constant, a class and an interface that are always declared earlier. */
    public function any($namespace, $base)
    {
        return match ($this->dice->weighted(['function' => 12, 'constant' => 5, 'class' => 2, 'branch' => 1])) {
            'function' => $this->anyFunction($namespace),
            'constant' => $this->anyConstant($namespace, $base),
            'class' => $this->anyClass($namespace, $base),
            'branch' => $this->branch($namespace),
        };
    }

    public function plainFunction($name)
    {
        $namespace = Names::namespaceOf($name);
        $parameters = match ($this->dice->weighted(['plain' => 12, 'default' => 3, 'deprecated' => 1])) {
            'plain' => '$text',
            'default' => "\$text, \$option = {$this->uses->value($namespace)}",
            'deprecated' => '$text, string $option = null',
        };
        $body = $this->uses->body($namespace) . ($this->dice->chance(4) ? ' return "${text}";' : '');
        return 'function ' . Names::short($name) . "($parameters) { $body }";
    }

    public function guardedFunction($name)
    {
        return "if (!function_exists('$name')) { {$this->plainFunction($name)} }";
    }

    public function guardedConstant($name)
    {
        $define = "define('$name', {$this->names->tag()});";
        return $this->dice->pick(["if (!defined('$name')) { $define }", "defined('$name') || $define"]);
    }

    public function guardedClass($name)
    {
        $arguments = $this->dice->pick(["'$name'", "\\$name::class, false"]);
        $others = "!interface_exists('$name', false) && !trait_exists('$name', false)";
        $condition = "!class_exists($arguments)" . (preg_match('/\d$/', $name) ? " && $others" : '');
        return "if ($condition) { {$this->plainClass($name)} }";
    }

    public function plainClass($name, $heritage = '')
    {
        $namespace = Names::namespaceOf($name);
        $property = $this->dice->chance(30) ? "public \$property = {$this->uses->value($namespace)}; " : '';
        return 'class ' . Names::short($name) . "$heritage { $property{$this->members($namespace)} }";
    }

    /** A condition without effects, whose answer may depend on what other files have declared so far. */
    public function condition($namespace)
    {
        return $this->dice->pick(['', '!']) . match ($this->dice->between(0, 5)) {
            0, 1 => "function_exists('{$this->names->any('function', $namespace)}')",
            2 => "defined('{$this->names->any('constant', $namespace)}')",
            3 => "class_exists('{$this->names->any('class', $namespace)}', false)",
            4 => "extension_loaded('{$this->dice->pick(['ctype', 'absent'])}')",
            5 => '(\PHP_VERSION_ID >= 80300)',
        };
    }

    private function anyFunction($namespace)
    {
        if ($this->dice->chance($this->contest)) {
            return $this->guardedFunction($this->names->contested('function', $namespace));
        }
        $name = $this->names->exclusive('function', $namespace);
        return $this->dice->chance(30) ? $this->guardedFunction($name) : $this->plainFunction($name);
    }

    private function anyConstant($namespace, $base)
    {
        $isContested = $this->dice->chance($this->contest);
        $name = $this->names->{$isContested ? 'contested' : 'exclusive'}('constant', $namespace);
        if ($this->dice->chance($isContested ? 80 : 20)) {
            return $this->guardedConstant($name);
        }
        $other = $this->names->any('constant', $namespace);
        $value = $this->names->tag();
        $value .= $this->dice->chance(30) ? " . {$this->uses->spell($base['constant'], $namespace)}" : '';
        $short = Names::short($name);
        return match ($this->dice->weighted(['const' => 4, 'define' => 3, 'pair' => 1, 'probing' => 1])) {
            'const' => "const $short = $value;",
            'define' => "define('$name', $value);",
            'pair' => "const $short = $value, " . Names::short($this->names->fresh('constant', $namespace))
                . " = $short . '+';",
            'probing' => "define('$name', defined('$other') ? \\$other : $value);",
        };
    }

    private function anyClass($namespace, $base)
    {
        if ($this->dice->chance($this->contest)) {
            return $this->guardedClass($this->names->contested('class', $namespace));
        }
        $name = $this->names->fresh('class', $namespace);
        $short = Names::short($name);
        return match ($this->dice->between(0, 8)) {
            0 => "interface $short { const VALUE = {$this->uses->value($namespace)}; }",
            1 => "enum $short: string { case One = {$this->names->tag()}; {$this->members($namespace)} }",
            2 => "trait $short { public function run(\$text) { {$this->uses->body($namespace)} } }",
            3 => $this->guardedClass($name),
            4 => $this->plainClass($name, " extends \\{$this->dice->pick([$base['class'], 'stdClass'])}"),
            5 => $this->plainClass($name, " implements \\{$base['interface']}"),
            default => $this->plainClass($name),
        };
    }

    private function branch($namespace)
    {
        $condition = $this->condition($namespace);
        $name = $this->names->exclusive('function', $namespace);
        $otherwise = $this->dice->chance(50) ? " else { {$this->plainFunction($name)} }" : '';
        return "if ($condition) { {$this->plainFunction($name)} }$otherwise";
    }

    private function members($namespace)
    {
        $value = $this->uses->value($namespace);
        return "const VALUE = $value; public static function run(\$text) { {$this->uses->body($namespace)} }";
    }
}
