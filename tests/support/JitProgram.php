<?php

namespace Tests;

use Random\Engine\Mt19937;
use Random\Randomizer;

/**
 * A seeded program: numeric loops that miss functions and constants at varied sites and moments.
 *
 * Many sites pick the callee by arithmetic, so that the miss comes in the middle of hot code with no
 * branch before it. With EAGER set in the environment the program defines them all first.
 */
final class JitProgram
{
    private const ITERATIONS = 600;

    private Randomizer $random;
    private array $definitions = [];
    private array $files = [];

    public function __construct($seed)
    {
        $this->random = new Randomizer(new Mt19937($seed));
    }

    /** program.php, and the files that it loads. Opcache holds those functions, and not the others. */
    public function files()
    {
        $kernels = implode("\n", array_map($this->kernel(...), range(1, 12)));
        $definitions = var_export($this->definitions, true);
        return $this->files + ['program.php' => <<<PHP
            <?php
            namespace Generated;
            \$definitions = $definitions;
            if (getenv('EAGER')) {
                array_map(fn (\$code) => eval(\$code), \$definitions);
            } else {
                \$types = \php\AUTOLOAD_FUNCTION | \php\AUTOLOAD_CONSTANT;
                \php\autoload_register(fn (\$name) => eval(\$definitions[\$name]), \$types);
            }
            function apply(callable \$f, int \$n) { return \$f(\$n); }
            function apply_all(int \$n, callable ...\$fs) { foreach (\$fs as \$f) { \$n += \$f(\$n); } return \$n; }
            function checked(\$f): callable { return \$f; }
            function add(\$a, \$b) { return \$a + \$b; }
            $kernels
            PHP];
    }

    private function kernel($n)
    {
        $statements = array_map(fn () => $this->statement(), range(0, $this->random->getInt(1, 4)));
        $statements[] = $this->pick('%s;', '$a += %s;', '$x += %s;', '$b = ($i * 3) + %s;', '$y = $x / 2 + %s;');
        $statements[] = sprintf(array_pop($statements), $this->site());
        $body = implode("\n", $this->random->shuffleArray($statements));
        $body .= "\n\$a = (int) \$a % 100003; \$b = (int) \$b % 10007;";
        $count = self::ITERATIONS;
        $loop = $this->pick(
            "for (\$i = 0; \$i < $count; \$i++) { $body }",
            "\$i = 0; do { $body } while (++\$i < $count);",
            "foreach (\\range(0, $count - 1) as \$i) { $body }",
            "for (\$j = 0; \$j < 3; \$j++) { for (\$i = \$j; \$i < $count; \$i += 3) { $body } }",
        );
        $code = "\$a = 1; \$b = 2; \$x = 0.5; \$y = 1.25; $loop";
        $result = '"$i $a $b $x $y\n"';
        return $this->pick(
            "function k$n() { $code return $result; } echo k$n();",
            "function k$n() { $code return $result; } echo k$n();",
            "function k$n(int \$a, float \$x) { \$b = 3; \$y = 2.5; $loop return $result; } echo k$n(5, 1.5);",
            "function k$n(\$i, \$a, \$x) { \$b = \$a + 1; \$y = \$x / 2; $body return \$a + \$b + \$x + \$y; }
             \$s = 0; for (\$i = 0; \$i < $count; \$i++) { \$s += k$n(\$i, \$i % 7, \$i / 8); } echo \$s, \"\\n\";",
            "class C$n { function run() { $code return $result; } } class D$n extends C$n {} echo (new D$n)->run();",
            "echo (function () { $code return $result; })();",
            "function k$n() { $code yield $result; } echo k$n()->current();",
            "function k$n() { try { $code } catch (\\Exception) { \$a = 0; } finally { echo $result; } } k$n();",
            "$code echo $result;",
        );
    }

    private function statement()
    {
        $k = $this->random->getInt(2, 31);
        return match ($this->random->getInt(0, 11)) {
            0, 1 => "\$a = (\$a * $k + \$i) % 100003;",
            2 => "\$b = (\$b + (\$i ^ $k)) & 4095;",
            3 => "\$x = \$x * 0.5 + \$i / $k;",
            4 => "\$y = (\$y + \$x) / $k - \$b;",
            5 => "switch (\$i & 3) { case 0: \$a += {$this->site()}; break; case 1: \$b++; case 2: \$a--; break;
                  case 5: case 6: case 7: \$b--; }",
            6 => "\$b += match (\$i % 3) { 0 => 1, 1 => {$this->site()}, default => 2 };",
            7 => "\$a += (\$i * $k) + {$this->site()};",
            8 => "\$x += (\$y / $k) + {$this->site()};",
            10, 11 => "if (\$i == {$this->random->getInt(0, self::ITERATIONS)}) { \\{$this->define('')}($k); }",
            9 => "\$a += add(\$i + $k, {$this->site()});",
        };
    }

    /** An integer expression that misses at least once. */
    private function site()
    {
        $moment = $this->pick(0, 1, $this->random->getInt(2, self::ITERATIONS - 2));
        // Passing the variable itself might make it a reference, which never gets a register.
        $n = $this->pick('$i & 1023', '$i & 1023', '7', '$i');
        $when = '$i ' . $this->pick('==', '>=') . " $moment";
        // A trace enters a user function and calls a built-in, and keeps different values in registers.
        $first = $this->pick('abs', $this->define('Generated\\'));
        $names = sprintf("['%s', '%s', '%s'][\$i >> 8]", $first, $this->define(''), $this->define('Generated\\'));
        $site = $this->pick(
            "($when ? \\{$this->define('')}($n) : 1)",
            "($when ? " . substr($this->define('Generated\\'), 10) . "($n) : 1)",
            "($when ? \\{$this->define('')}(...)($n) : 1)",
            "\\{$this->define('')}($n)",
            "$names($n)",
            "($names . \\substr('x', (\$i & 1) + 1))($n)",
            "((int) (\$f = $names) + \$f($n))",
            "\\call_user_func($names, $n)",
            "\\call_user_func_array($names, [$n])",
            "apply($names, $n)",
            "apply_all($n, 'abs', $names)",
            "checked($names)($n)",
            "\\array_map($names, [$n])[0]",
            "(int) \\is_callable($names)",
            "\\{$this->constant('')}",
            "($when ? " . substr($this->constant('Generated\\'), 10) . ' : 1)',
            "($when ? \\defined('{$this->constant('')}') : 0)",
            "($when ? (fn (\$n = \\{$this->constant('')}) => \$n)() : 1)",
        );
        return $this->pick("(int) $site", "((int) $site & 127)", $site);
    }

    private function define($namespace)
    {
        $name = 'f' . count($this->definitions);
        $body = "return (\$n * {$this->random->getInt(1, 99)} + 1) % 97;";
        $code = 'namespace ' . rtrim($namespace, '\\') . " { function $name(\$n) { $body } }";
        if ($this->pick(true, false)) {
            $this->files["$name.php"] = "<?php $code";
            $code = "require '$name.php';";
        }
        $this->definitions[$namespace . $name] = $code;
        return $namespace . $name;
    }

    private function constant($namespace)
    {
        $name = $namespace . 'K' . count($this->definitions);
        $this->definitions[$name] = "define('$name', {$this->random->getInt(1, 99)});";
        return $name;
    }

    private function pick(...$choices)
    {
        return $choices[$this->random->getInt(0, count($choices) - 1)];
    }
}
