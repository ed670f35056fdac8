<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/**
 * The functions, constants and classes of a project. An exclusive name is handed out once, so it needs no guard.
 * A contested one may be declared anywhere. Each starts with "gen", or its namespace does, unless it is built in.
 */
final class Names
{
    public const NAMESPACES = ['GenA', 'GenB', 'GenC'];
    private const PREFIXES = ['function' => 'gen_f', 'constant' => 'GEN_C', 'class' => 'GenK'];
    private const CONTESTED = [
        'function' => ['gen_env', 'gen_tap', 'gen_value', 'trim', 'strlen'],
        'constant' => ['GEN_LEVEL', 'GEN_MODE', 'E_NOTICE'],
        'class' => ['GenShared', 'GenStandIn'],
    ];
    private const BUILT_IN = [
        'function' => ['strrev', 'ucfirst', 'strval', 'dirname', 'is_string'],
        'constant' => ['PHP_INT_SIZE', 'SORT_STRING'],
        'class' => [],
    ];

    private $known = ['function' => [], 'constant' => [], 'class' => []];
    private $parents = [];
    private $serial = 1000;

    public function __construct(private $dice)
    {
    }

    public static function join($namespace, $short)
    {
        return ltrim("$namespace\\$short", '\\');
    }

    public static function short($name)
    {
        return preg_replace('/^.*\\\\/', '', $name);
    }

    public static function namespaceOf($name)
    {
        return substr($name, 0, (int) strrpos($name, '\\'));
    }

    /** All serial numbers have one length, so that an edit can keep a file's size. */
    public function serial()
    {
        return ++$this->serial;
    }

    /** A literal that tells which declaration answered. */
    public function tag()
    {
        return "'t{$this->serial()}'";
    }

    public function fresh($kind, $namespace)
    {
        return $this->remember($kind, self::join($namespace, self::PREFIXES[$kind] . $this->serial()));
    }

    /** In a namespace, it often shadows a built-in or another file's global. */
    public function exclusive($kind, $namespace)
    {
        $globals = preg_grep('/^\w+\d$/', $this->known[$kind]);
        $shadowed = $this->dice->pick($this->dice->chance(50) ? self::BUILT_IN[$kind] : $globals);
        $name = self::join($namespace, $shadowed);
        $canShadow = $namespace !== '' && $kind !== 'class' && $shadowed && !isset($this->known[$kind][$name]);
        return $canShadow && $this->dice->chance(40) ? $this->remember($kind, $name) : $this->fresh($kind, $namespace);
    }

    public function contested($kind, $namespace)
    {
        return $this->remember($kind, self::join($namespace, $this->dice->pick(self::CONTESTED[$kind])));
    }

    /** For a class that others may extend. */
    public function newParent($namespace)
    {
        return $this->parents[] = $this->remember('class', self::join($namespace, "GenBase{$this->serial()}"));
    }

    public function anyParent()
    {
        return $this->dice->pick($this->parents);
    }

    /** A name for code in a namespace to use: often its own or a recent one, and at times one that nobody has yet. */
    public function any($kind, $namespace)
    {
        $known = $this->known[$kind];
        $name = $this->dice->pick(match ($this->dice->weighted(['own' => 4, 'all' => 3, 'recent' => 2, 'free' => 1])) {
            'own' => array_filter($known, fn ($name) => self::namespaceOf($name) === $namespace),
            'all' => $known,
            'recent' => array_slice($known, -4),
            'free' => [],
        });
        $common = [...self::CONTESTED[$kind], ...self::BUILT_IN[$kind]];
        return $name ?? self::join($namespace, $this->dice->pick($common));
    }

    private function remember($kind, $name)
    {
        return $this->known[$kind][$name] = $name;
    }
}
