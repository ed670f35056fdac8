<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** Writes code that uses names, through each kind of site. */
final class Uses
{
    /** `NAME` is the name as code spells it, and `TEXT` as a string. */
    private const SITES = [
        'function' => [
            "NAME('a')",
            "NAME(...)('a')",
            "(TEXT)('a')",
            "\\call_user_func(TEXT, 'a')",
            "\\array_map(TEXT, ['a'])",
            "\\Closure::fromCallable(TEXT)('a')",
            "(fn (callable \$f) => \$f('a'))(TEXT)",
            '\function_exists(TEXT)',
            '\function_exists(\strtoupper(TEXT))',
            '\is_callable(TEXT)',
            '(fn (callable|bool $f) => $f)(TEXT)',
            '(new \ReflectionFunction(TEXT))->getFileName()',
            "(new \\ReflectionFunction(TEXT))->invoke('a')",
        ],
        'constant' => [
            'NAME',
            '\defined(TEXT)',
            '\constant(TEXT)',
            '(fn ($value = NAME) => $value)()',
            '(new \ReflectionFunction(fn ($value = NAME) => 0))->getParameters()[0]->getDefaultValue()',
            '(function () { static $value = [NAME]; return $value; })()',
            '(new class { public $value = NAME; })->value',
        ],
        'class' => [
            "NAME::run('a')",
            'NAME::VALUE',
            'new NAME()',
            '\class_exists(TEXT)',
            '\class_exists(TEXT, false)',
            '[\interface_exists(TEXT, false), \enum_exists(TEXT, false), \trait_exists(TEXT, false)]',
            '\class_implements(TEXT, false)',
            '\class_parents(TEXT)',
            '\get_class_vars(TEXT)',
            '\is_subclass_of(TEXT, \stdClass::class)',
            "\\unserialize('O:' . \\strlen(TEXT) . ':\"' . TEXT . '\":0:{}')::class",
            "\\is_callable([TEXT, 'run'])",
            "\\defined(TEXT . '::VALUE')",
            '(new \ReflectionClass(TEXT))->getFileName()',
        ],
    ];
    private const LISTS = [
        "\\get_defined_functions()['user']",
        '\array_keys(\get_defined_constants())',
        "\\array_keys(\\get_defined_constants(true)['user'] ?? [])",
        '\get_declared_classes()',
        '\get_declared_interfaces()',
        '\get_declared_traits()',
    ];

    /** @param int $coupling The percentage of declarations that use other names. Much of it leaves little lazy. */
    public function __construct(private $dice, private $names, private $coupling)
    {
    }

    /** Unqualified wherever that can mean the name. */
    public function spell($name, $namespace)
    {
        $isInReach = in_array(Names::namespaceOf($name), ['', $namespace], true);
        return $isInReach && $this->dice->chance(85) ? Names::short($name) : "\\$name";
    }

    /** A constant expression for a declaration. */
    public function value($namespace)
    {
        $name = $this->names->any('constant', $namespace);
        return $this->dice->chance($this->coupling) ? $this->spell($name, $namespace) : $this->names->tag();
    }

    /** The body of a function with the parameter `$text`, which grows with each call and so ends recursion. */
    public function body($namespace)
    {
        $most = $this->dice->chance($this->coupling) ? 3 : 0;
        $parts = $this->dice->several(0, $most, fn () => match ($this->dice->between(0, 4)) {
            0 => $this->value($namespace),
            1 => $this->expression($namespace, ['constant' => 1]),
            default => $this->spell($this->names->any('function', $namespace), $namespace) . '("{$text}a")',
        });
        $tag = $this->names->tag();
        return $parts ? "return isset(\$text[2]) ? $tag : [$tag, " . implode(', ', $parts) . '];' : "return $tag;";
    }

    /** A statement that prints what a use gives or throws. */
    public function statement($namespace, $mayList = true)
    {
        $lists = $mayList ? ['list' => 5, 'ini' => 2] : [];
        $site = $this->dice->weighted(['plain' => 50, 'eval' => 15, 'loop' => 8, 'define' => 2, 'child' => 2] + $lists);
        $expression = match ($site) {
            'list' => '\array_values(\preg_grep(\'/^gen(?!erator)/i\', ' . $this->dice->pick(self::LISTS) . '))',
            'ini' => "\\parse_ini_string('key = {$this->names->any('constant', '')}')",
            'define' => "\\define('{$this->names->any('constant', $namespace)}', {$this->names->tag()})",
            'eval' => $this->evaluation($this->dice->pick(['', ...Names::NAMESPACES])),
            'loop' => $this->loop($namespace),
            'child' => $this->child(),
            'plain' => $this->expression($namespace),
        };
        return self::show("$site {$this->names->serial()}", $expression);
    }

    public static function show($label, $expression)
    {
        return "try { \\show('$label', $expression); } catch (\\Throwable \$e) { \\show('$label', \$e); }";
    }

    private function expression($namespace, $kinds = ['function' => 5, 'constant' => 3, 'class' => 3])
    {
        $kind = $this->dice->weighted($kinds);
        $name = $this->names->any($kind, $namespace);
        $site = $this->dice->chance(40) ? self::SITES[$kind][0] : $this->dice->pick(self::SITES[$kind]);
        $spelled = $kind === 'class' ? "\\$name" : $this->spell($name, $namespace);
        // Only a qualified call of a built-in can become an instruction.
        $site = $this->dice->chance(50) ? $site : preg_replace('/\\\\(?=[a-z])/', '', $site);
        return strtr($site, ['NAME' => $spelled, 'TEXT' => "'$name'"]);
    }

    private function evaluation($namespace)
    {
        return 'eval(' . var_export("namespace $namespace { return {$this->expression($namespace)}; }", true) . ')';
    }

    /** Extends a class that is known to allow it, above the declaration, which works only if that is hoisted. */
    private function child()
    {
        $child = "GenChild{$this->names->serial()}";
        $code = "return \\class_exists('$child', false) ? \\class_parents('$child') : 'not hoisted';"
            . " class $child extends \\{$this->names->anyParent()} {}";
        return "\\class_exists('$child', false) ? null : eval(" . var_export($code, true) . ')';
    }

    /** The second use first happens when the JIT has compiled the loop. */
    private function loop($namespace)
    {
        [$early, $late] = [$this->expression($namespace), $this->expression($namespace)];
        return '(function () { for ($i = $sum = 0; $i < 24; $i++) { $sum += $i;'
            . " \$last = \$i < 12 ? $early : $late; } return [\$sum, \$last]; })()";
    }
}
