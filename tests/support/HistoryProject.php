<?php

namespace Tests;

use Random\Engine\Mt19937;
use Random\Randomizer;

/**
 * The sources of a seeded application: pages and callers with hot code, and the libraries that it uses.
 *
 * A page prints one line for each hot loop. Every file has editions, which give other results.
 */
final class HistoryProject
{
    public const PAGES = ['page0.php', 'page1.php', 'page2.php'];
    public const CALLERS = ['callers0.php', 'callers1.php'];
    public const LIBRARIES = 9;

    /** The library whose function a page calls at one site only, so that its miss always comes inside a trace. */
    private const SOLE = 8;
    /** Global names that a namespace may use unqualified. No loader is asked for such a name, so they need a map. */
    private const FALLBACKS = ['f2', 'f5', 'K5'];

    private Randomizer $random;
    /** By file. EDITION and LOCALS stand for what an edit changes. */
    private array $templates = [];
    private array $blacklist = [];
    /** For each library, its function and its constant. One of the two may be null. */
    private array $names = [];
    /** The namespace and the declarations of the file that is being generated. */
    private string $namespace;
    private array $declarations;
    private int $serial = 0;

    public function __construct($seed)
    {
        $this->random = new Randomizer(new Mt19937($seed));
        for ($n = 0; $n < self::LIBRARIES; $n++) {
            $this->library($n);
        }
        $kernels = [];
        foreach (self::CALLERS as $file) {
            $this->open('App', 'App', '');
            foreach (self::PAGES as $page) {
                $kernels[$page][] = "echo {$this->kernel()}, \"\\n\";";
                if ($file === self::CALLERS[0]) {
                    $kernels[$page][] = "echo {$this->plainKernel()}, \"\\n\";";
                }
            }
            $this->templates[$file] = "<?php\n" . $this->close('');
        }
        foreach (self::PAGES as $page) {
            $this->open('App', '');
            $parts = $this->random->shuffleArray([...$kernels[$page], "{$this->loop()} echo \"\$a \$x\\n\";"]);
            $code = implode("\n", ["require __DIR__ . '/boot.php';", ...$parts]);
            $this->templates[$page] = "<?php\n" . $this->close($code);
        }
    }

    /** The files that have editions. */
    public function editable()
    {
        return array_keys($this->templates);
    }

    public function source($file, $edition)
    {
        // Variables that the optimiser cannot remove, so that the frame's size changes.
        $locals = '';
        for ($n = 0; $n < $edition % 3 * 5; $n++) {
            $locals .= "\$local$n = \$n ^ $n; \$n = \$local$n + (\$n & 1); ";
        }
        return strtr($this->templates[$file], ['EDITION' => $edition, 'LOCALS' => $locals]);
    }

    /** The files that never change, for a project in this folder. */
    public function fixedFiles($directory)
    {
        $names = ['libraries' => $this->names, 'fallbacks' => ['functions' => [], 'constants' => []]];
        foreach ($this->names as $n => $pair) {
            foreach (array_filter(array_combine(['functions', 'constants'], $pair)) as $kind => $name) {
                [$namespace, $short] = self::split($name);
                $key = ltrim(strtolower($namespace) . "\\$short", '\\');
                $names[$kind][$key] = $names['files'][$name] = "$directory/library$n.php";
                if (in_array($name, self::FALLBACKS)) {
                    $names['fallbacks'][$kind][$key] = $names[$kind][$key];
                }
            }
        }
        $each = fn ($format, $files) => implode(array_map(fn ($file) => sprintf($format, "$directory/$file"), $files));
        return [
            'names.php' => '<?php return ' . var_export($names, true) . ';',
            'callers.php' => '<?php ' . $each("require_once '%s';", self::CALLERS),
            'preload.php' => '<?php ' . $each("opcache_compile_file('%s');", self::CALLERS),
            'oracle.php' => '<?php parse_str($argv[1], $_GET);' . $each("require '%s'; echo '|';", self::PAGES),
            'blacklist.txt' => $each("%s\n", $this->blacklist),
        ];
    }

    private function library($n)
    {
        $this->open('', '', 'App', 'Lib');
        $prefix = ltrim("$this->namespace\\", '\\');
        $function = $n % 4 === 3 ? null : "{$prefix}f$n";
        $constant = $n % 2 === 1 || $n === 0 ? "{$prefix}K$n" : null;
        $code = '';
        if ($constant) {
            $value = $this->pick('%d + EDITION', '%d + EDITION', '%d.5 + EDITION');
            $code .= sprintf($this->pick("const K$n = $value;\n", "\\define('$constant', $value);\n"), $n + 2);
        }
        if ($function) {
            $k = $this->random->getInt(2, 40);
            // It may use the libraries before it.
            [$default, $call] = $n && $n !== self::SOLE ? [$this->constant(), "{$this->callee()}(\$n & 63)"] : [1, 1];
            $body = $this->pick(
                "return (\$n * $k + EDITION) % 97;",
                "return (\$n * $k + EDITION) % 97;",
                "return (\$n + $k + EDITION) / 4.0;",
                "return (int) ($call + $k + EDITION);",
                "return (int) ($call * $default + EDITION) & 255;",
                "for (\$s = EDITION, \$j = 0; \$j < 3; \$j++) { \$s += \$n ^ \$j; } return \$s;",
            );
            $parameters = $this->pick('$n', 'int $n', "\$n, \$unused = $default");
            $declaration = "function f$n($parameters) { LOCALS $body }";
            $code .= $this->pick(
                $declaration,
                $declaration,
                $declaration,
                "if (!\\function_exists('$function')) { $declaration }",
            );
        }
        $code = $this->close($code);
        $holding = $this->pick('eval', 'blacklist', 'opcache', 'opcache', 'opcache', 'opcache', 'opcache');
        $this->templates["library$n.php"] = "<?php\n" . ($holding === 'eval' ? "eval(<<<'CODE'\n{$code}CODE);" : $code);
        if ($holding === 'blacklist') {
            $this->blacklist[] = "library$n.php";
        }
        $this->names[] = [$function, $constant];
    }

    /** Declares some hot code, and gives the expression that runs it from any namespace. */
    private function kernel()
    {
        $name = 'hot' . $this->serial++;
        $full = $this->qualified($name);
        $result = 'return "$a $x";';
        $count = $this->random->getInt(140, 200);
        [$this->declarations[], $expression] = match ($this->random->getInt(0, 7)) {
            0, 1 => ["function $name() { {$this->loop()} $result }", "$full()"],
            // The outer loop's trace links to the inner one's, in another frame.
            2, 3 => [
                "function {$name}_inner(\$i, \$a, \$x) {
                    for (\$j = 0; \$j < 3; \$j++) { {$this->body()} }
                    return \$a + \$x;
                }
                function $name() {
                    for (\$i = \$a = 0, \$x = 0.5; \$i < $count; \$i++) {
                        \$x = \$x / 2 + {$name}_inner(\$i, \$a++, \$i / 8.0);
                    }
                    $result
                }",
                "$full()",
            ],
            4 => [
                "class $name { function run() { {$this->loop()} $result } } class {$name}_child extends $name {}",
                "(new {$full}_child())->run()",
            ],
            5 => ["class $name { static function run() { {$this->loop()} $result } }", "$full::run()"],
            6 => ["function $name() { return function () { {$this->loop()} $result }; }", "$full()()"],
            7 => [
                "function {$name}_steps() { {$this->loop('yield $a + $x;')} }
                function $name() { \$sum = 0; foreach ({$name}_steps() as \$n) { \$sum += \$n; } return \$sum; }",
                "$full()",
            ],
        };
        return $expression;
    }

    /** A loop with nothing in it that could keep the JIT from tracing through its call. */
    private function plainKernel()
    {
        $name = 'hot' . $this->serial++;
        $callee = $this->written($this->names[self::SOLE][0]);
        $this->declarations[] = "function $name() {
            for (\$i = \$a = 0; \$i < 150; \$i++) { if (\$i >= {$this->pick(0, 1, 9)}) { \$a += $callee(\$i); } }
            return \$a;
        }";
        return "{$this->qualified($name)}()";
    }

    private function loop($last = '')
    {
        // Enough to pass the JIT's default thresholds within one request.
        $count = $this->random->getInt(140, 260);
        $body = "{$this->body()} $last";
        return '$a = 1 + EDITION; $x = 0.5; ' . $this->pick(
            "for (\$i = 0; \$i < $count; \$i++) { $body }",
            "\$i = 0; do { $body } while (++\$i < $count);",
            "foreach (\\range(0, $count) as \$i) { $body }",
            "for (\$j = 0; \$j < 2; \$j++) { for (\$i = \$j; \$i < $count; \$i += 2) { $body } }",
            "for (\$i = 0; \$i < $count; \$i++) { for (\$j = 0; \$j < 2; \$j++) { $body } }",
        );
    }

    /** Statements that keep the integer $a and the float $x alive across a miss. */
    private function body()
    {
        $k = $this->random->getInt(2, 31);
        $statements = ["\$a = (\$a * $k + \$i) % 10007;", "\$x = \$x * 0.5 + \$i / $k.0;"];
        for ($count = $this->pick(1, 1, 2); $count > 0; $count--) {
            $moment = $this->pick(1, 2, $this->random->getInt(3, 135));
            $statements[] = sprintf($this->pick(
                '$a += (int) %s;',
                '$x += %s;',
                "\$a += (\$i * $k) + (int) %s;",
                "\$x = \$x / $k + %s;",
                "if (\$i >= $moment) { \$a += (int) %s; }",
                "if (\$i >= $moment) { \$x += %s; }",
                "\$a += \$i === $moment ? (int) %s : 1;",
            ), $this->site(2));
        }
        return implode("\n", $this->random->shuffleArray($statements));
    }

    /** A number that depends on $i, and on something from a library. */
    private function site($depth)
    {
        $n = $this->pick('$i', '$i & 63', '7');
        $name = 'helper' . $this->serial++;
        $declare = function ($declaration, $expression) {
            $this->declarations[] = $declaration;
            return $expression;
        };
        return match ($this->random->getInt(0, $depth ? 19 : 14)) {
            0, 1, 2, 3, 4 => "{$this->callee()}($n)",
            5 => "['{$this->name(0)}', '{$this->name(0)}'][(int) (\$i > 99)]($n)",
            6 => $this->pick(
                "(\$f = '{$this->name(0)}')($n)",
                "\\call_user_func('{$this->name(0)}', $n)",
                "\\array_map('{$this->name(0)}', [$n])[0]",
                "{$this->callee()}(...)($n)",
            ),
            7, 8 => $this->constant(),
            9 => $this->pick(
                "(\\defined('{$this->name(1)}') ? 3 : 5)",
                "(defined('{$this->name(1)}') ? 3 : 5)",
                "(\\defined('ABSENT') ? 3 : {$this->constant()})",
            ),
            10 => $declare("function $name(\$i, \$k = {$this->constant()}) { return \$i + \$k; }", "$name($n)"),
            11 => $declare("class $name { const C = {$this->constant()} + 1; }", "$name::C"),
            12 => "(\\function_exists('{$this->name(0)}') ? {$this->callee()}($n) : 5)",
            13, 14 => "{$this->callee()}((int) {$this->callee()}($n))",
            15 => "\\max(\$i, {$this->site($depth - 1)})",
            16 => $declare(
                "function $name(\$p, \$q) { return \$p + \$q; }",
                "$name(\$i + 1, {$this->site($depth - 1)})",
            ),
            17, 18 => $declare(
                "function {$name}_deep(\$i) { return (\$i & 7) + {$this->site($depth - 1)}; }
                function $name(\$i) { \$half = \$i / 2.0; return {$name}_deep(\$i) + \$half; }",
                "$name($n)",
            ),
            19 => $declare(
                "class $name { static function get(\$i) { return {$this->site($depth - 1)} + 1; } }",
                "$name::get($n)",
            ),
        };
    }

    private function callee()
    {
        return $this->written($this->name(0));
    }

    private function constant()
    {
        return $this->written($this->name(1));
    }

    /** The full name of a function (0) or a constant (1). */
    private function name($kind)
    {
        return $this->pick(...array_filter(array_column(array_slice($this->names, 0, self::SOLE), $kind)));
    }

    /** One of the ways to write a name in the current namespace. */
    private function written($name)
    {
        [$namespace, $short] = self::split($name);
        $isVisible = $namespace === $this->namespace || in_array($name, self::FALLBACKS);
        return $isVisible ? $this->pick($short, $short, "\\$name") : "\\$name";
    }

    private function qualified($short)
    {
        return rtrim("\\$this->namespace", '\\') . "\\$short";
    }

    private static function split($name)
    {
        return array_slice(explode('\\', "\\$name"), -2);
    }

    private function open(...$namespaces)
    {
        $this->namespace = $this->pick(...$namespaces);
        $this->declarations = [];
    }

    private function close($code)
    {
        return "namespace $this->namespace {\n" . implode("\n", [...$this->declarations, $code]) . "\n}\n";
    }

    private function pick(...$choices)
    {
        return $choices[$this->random->getInt(0, count($choices) - 1)];
    }
}
