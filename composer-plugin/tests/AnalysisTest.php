<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Analysis\Analyser;
use PHPUnit\Framework\TestCase;

final class AnalysisTest extends TestCase
{
    private const FUTURE = 'require __DIR__ . "/lib/future.php";';

    private static function analyse($code)
    {
        $folder = (new Sandbox())->write([
            'main.php' => $code,
            'lib/inner.php' => 'function inner() {}',
            'lib/class.php' => 'class Inner {}',
            'lib/constant.php' => 'const INNER = 1;',
            'lib/guarded.php' => 'defined("INNER") || define("INNER", 1);',
            'lib/outer.php' => 'if (PHP_ZTS) { return require __DIR__ . "/constant.php"; }',
            'lib/future.php' => '#[Deprecated] const OLD = 1; function future() { return 1 <|> 2; }',
        ]);
        return Analyser::analyse("$folder->root/main.php");
    }

    public function provideDeclarations()
    {
        $both = ['fa\f', 'ca\C'];
        return [
            'plain' => ['namespace A; function f() {} const C = 1;', $both],
            'CRLF' => ["<?php\r\nnamespace A;\r\n// note\r\nfunction f() {}\r\nconst C = 1;\r\n?>\r\n", $both],
            'Latin-1' => ["namespace A; /* \xE9 */ function f() {} # \xFF\n const C = 1;", $both],
            'upper case' => ['<?PHP NAMESPACE A; FUNCTION F() {} IF (!DEFINED("A\C")) { DEFINE("A\C", TRUE); }', $both],
            'closing tag' => ["<?php namespace A; function f() {} const C = 1 ?>\n", $both],
            'braces' => ['namespace A { function &f() {} } namespace { function g() {} }', ['fa\f', 'fg']],
            'repeated' => [
                'namespace A; function f() {} namespace B; namespace A; const C = 1, D = C;',
                [...$both, 'ca\D'],
            ],
            'group import' => [
                'namespace A; use B\{C, function d as e, const F,}; const G = C::class;',
                ['ca\G'],
            ],
            'alternative if' => [
                'if (PHP_OS === "x"): function f() {} elseif (PHP_ZTS): else: function g() {} endif;',
                ['ff', 'fg'],
            ],
            'non-ASCII' => ['namespace Größe; function Ä() {} const é = 1;', ['fgröße\Ä', 'cgröße\é']],
            'attributes' => ['#[A([1])] function f() { "{$a} ${b} }"; } #[B] final readonly class K {}', ['ff', 'kk']],
            'nested names' => [
                'function f() { function g() {} } class K { const C = 1; function m() {} }',
                ['ff', 'kk'],
            ],
            'version stub' => [
                'if (strpos(PHP_VERSION, "8.2.") === 0) require_once __DIR__ . "/lib/inner.php";',
                ['finner'],
            ],
            'dirname' => ['return require(dirname(__FILE__) . DIRECTORY_SEPARATOR . "lib/inner.php");', ['finner']],
            'old PHP' => [
                'if (PHP_VERSION_ID < 80000 && f()) { eval("1;"); function old() {} } else { define("N", 1); }',
                ['cN'],
            ],
            'after return' => [
                'if (80200 <= \PHP_VERSION_ID) return; echo 1; if (1) { function no() {} } function f() {}',
                ['ff'],
            ],
            'namespace constant' => ['namespace A; \define(__NAMESPACE__ . \'\C\', [1 => -PHP_INT_MAX]);', ['ca\C']],
            'enum' => ['enum E: string { case A = "a"; } interface I {} trait T {}', ['ke', 'ki', 'kt']],
            'closure in a class' => ['class K { function m() { return function () use ($a) {}; } }', ['kk']],
            'class for old PHP' => ['if (PHP_VERSION_ID < 80000) { class K extends L {} }', []],
            'built-in probe' => ['if (function_exists("mb_strlen") && defined("PHP_EOL")) { function f() {} }', ['ff']],
            'removed setting' => [
                'if (extension_loaded("mbstring")) { if (ini_get("mbstring.func_overload") & 2) { throw new E(); } }',
                [],
            ],
            'removed setting behind a version' => [
                'if (version_compare(PHP_VERSION, "8.0.0") < 0 && ini_get("mbstring.func_overload") & 2) { exit; }',
                [],
            ],
            'newer syntax' => ['if (\PHP_VERSION_ID >= 990000) { ' . self::FUTURE . ' }', ['cOLD', 'ffuture']],
            'newer syntax in else' => ['if (PHP_VERSION_ID < 990000) {} else ' . self::FUTURE, ['cOLD', 'ffuture']],
            'newer syntax after return' => ['if (PHP_VERSION_ID < 990000) return;' . self::FUTURE, ['cOLD', 'ffuture']],
            'newer syntax in a chain' => [
                'if (!defined("OLD") && !(PHP_VERSION_ID < 990000)) ' . self::FUTURE,
                ['cOLD', 'ffuture'],
            ],
            'directive' => ['declare(function_and_const_lookup="global"); namespace A; define("C", 1);', ['cC']],
        ];
    }

    /** @dataProvider provideDeclarations */
    public function testFilesThatOnlyDeclare($code, $symbols)
    {
        $analysis = self::analyse($code);
        self::assertSame([null, $symbols], [$analysis->reason?->text, array_keys($analysis->declares)]);
    }

    public function provideEffects()
    {
        return [
            ["\n\nsetup();", 'calls setup()', 4],
            ['class K extends L {}', 'declares K with a parent, an interface or a trait'],
            ['enum K: int implements L {}', 'declares K with a parent, an interface or a trait'],
            ['class K { const A = 1; use L; }', 'declares K with a parent, an interface or a trait'],
            ['if (PHP_ZTS) { class K {} }', 'declares K under a condition'],
            ['if (PHP_VERSION_ID >= 80000) { class K {} }', 'declares K under a condition'],
            ['if (PHP_ZTS) { return; } enum K {}', 'declares K under a condition'],
            ['if (PHP_ZTS) { require __DIR__ . "/lib/class.php"; }', 'declares Inner under a condition'],
            ['use A\K; if (!class_exists(K::class, false)) { }', 'asks whether the class A\K exists'],
            ['const A = K::B;', 'reads K::B'],
            ['if (K::$b) { }', 'reads K::$b'],
            ['if (defined("DEBUG")) { }', 'asks whether DEBUG exists, which other code may define later'],
            ['declare(ticks=1);', 'declares ticks'],
            ['if (ini_get("precision") & 2) { }', 'calls ini_get()'],
            ['if (ini_get("mbstring.func_overload") | 2) { }', 'calls ini_get()'],
            ['$x = 1;', 'runs `$x`'],
            ['try { } finally { }', 'runs `try`'],
            ['(function () {})();', 'runs `(`'],
            ['function () {};', 'runs `function`'],
            ['if (PHP_VERSION_ID >= 80300) { return; } echo 1;', 'runs `echo`'],
            ['if (PHP_VERSION_ID > 80200) { } else { echo 1; }', 'runs `echo`'],
            ['if (PHP_VERSION_ID < 80000 || getenv("A")) { }', 'calls getenv()'],
            ['if (PHP_VERSION_ID < 80000 && 1 ? 0 : 1) { echo 1; }', 'runs `echo`'],
            ['if (function_exists($name)) { }', 'calls function_exists()'],
            ['if ("exec"("x")) { }', 'computes a value with `(`'],
            ['if (A::b()) { }', 'computes a value with `::`'],
            ['const A = new stdClass();', 'computes a value with `new`'],
            ['define("A", time());', 'calls time()'],
            ['define(NAME, 1);', 'calls define() with a computed or unusual name'],
            ['define("A", 1) and exit;', 'calls define() with a computed or unusual name'],
            ['use function Other\define; define("A", 1);', 'calls define()'],
            ['declare(strict_namespace=1); namespace A; define("A", 1);', 'calls define()'],
            ['require "lib/inner.php";', 'includes a file whose path is not fixed'],
            ['require __DIR__ . "/lib/inner.php" or die;', 'includes a file whose path is not fixed'],
            ['require __DIR__ . "/absent.php";', 'includes a file that does not exist'],
            ['return print 1;', 'computes a value with `print`'],
            ["\u{FEFF}<?php ", 'prints a byte-order mark', 1],
            ["<?php ?>\n\n", 'prints text outside <?php'],
            ['<?= 1 ?>', 'runs `<?=`', 1],
            ['__halt_compiler(); data', 'runs `__halt_compiler`'],
            ['function (', 'does not parse: Unclosed \'(\' on line 2', 3],
            ['/*' . str_repeat(' ', Analyser::SIZE_LIMIT) . '*/', 'is larger than the limit of 2 MiB', 1],
        ];
    }

    /** @dataProvider provideEffects */
    public function testFilesThatDoMore($code, $reason, $line = 2)
    {
        $found = self::analyse($code)->reason;
        self::assertSame([$reason, $line], [$found?->text, $found?->line]);
    }

    /**
     * @testWith [""]
     *           ["if (PHP_VERSION_ID < 990000)"]
     *           ["if (PHP_VERSION_ID >= 990000 || PHP_ZTS)"]
     *           ["if (PHP_VERSION_ID >= 990000) return;"]
     *           ["if (PHP_ZTS) { if (PHP_VERSION_ID < 990000) return; }"]
     */
    public function testAFileThatThisPhpMayRunMustParse($before)
    {
        self::assertStringStartsWith('does not parse', self::analyse("$before " . self::FUTURE)->reason->text);
    }

    public function provideGuards()
    {
        $require = 'require __DIR__ . "/lib/constant.php";';
        return [
            ['if (!defined("INNER")) { define("INNER", 1); }', true],
            ['defined("INNER") or define("INNER", 1);', true],
            ["if (!defined('INNER')) { $require }", true],
            ["if (!defined('INNER')) { $require } $require", false],
            ['if (!defined("PHP_EOL")) { define("INNER", 1); }', false],
            ['if (!defined("INNER")) { define("INNER", 1); } else { define("INNER", 2); }', false],
            ['const INNER = 1;', false],
        ];
    }

    /** @dataProvider provideGuards */
    public function testWhetherAConstantIsGuarded($code, $isGuarded)
    {
        self::assertSame(['cINNER' => $isGuarded], self::analyse($code)->declares);
    }

    public function provideRepeatedConstants()
    {
        $define = 'define("INNER", 2);';
        [$require, $once] = ['require __DIR__ . "/lib/constant.php";', 'require_once __DIR__ . "/lib/constant.php";'];
        [$guarded, $outer] = ['require __DIR__ . "/lib/guarded.php";', 'require __DIR__ . "/lib/outer.php";'];
        return [
            ['const INNER = 1, INNER = 2;', true],
            ["const INNER = 1; $define", true],
            ["if (PHP_ZTS) { $define } if (PHP_DEBUG) { $define }", true],
            ["if (PHP_ZTS) { } else { $define } $define", true],
            ["if (!defined('INNER')) { $define $define }", true],
            ["defined('INNER') || $define $define", true],
            ["$define if (!defined('INNER')) { } $define", true],
            ["$define if (!defined('INNER')) { } else { $define }", true],
            ["$define $once", true],
            ["$once $define", true],
            ["$once $require", true],
            ["$outer $define", true],
            ["$outer $outer", true],
            ["$guarded $define", true],
            ["if (PHP_ZTS) { $once } else { $define } $once", true],
            ["if (PHP_ZTS) { $once return; } $once $define", true],
            ["if (PHP_ZTS) { $define } elseif (PHP_DEBUG) { $define } else { $define }", false],
            ["if (PHP_ZTS) { $define return; } $define", false],
            ["if (PHP_ZTS) { return $require } $define", false],
            ["if (PHP_ZTS) { $require } else { $require }", false],
            ["if (PHP_VERSION_ID < 80000) { $define } $define", false],
            ["$define if (!defined('INNER')) { $define } defined('INNER') or $define", false],
            ["$require $once", false],
            ["$require if (!defined('INNER')) { $require }", false],
            ["$define $guarded $guarded", false],
            ["namespace A; const INNER = 1; $define", false],
        ];
    }

    /** @dataProvider provideRepeatedConstants */
    public function testAConstantThatMayBeDeclaredTwice($code, $isTwice)
    {
        self::assertSame($isTwice ? 'may declare INNER twice' : null, self::analyse($code)->reason?->text);
    }

    public function provideBootstraps()
    {
        return [
            ['foreach (glob(__DIR__ . "/*.php") as $file) { require_once $file; }', true],
            ['$all = ["a", "b"]; foreach ($all as $name) require __DIR__ . "/$name.php";', true],
            ['foreach (["a"] as $f) { if (is_file($f)) { include $f; } }', true],
            ['(static function () { foreach (["a"] as $f) { require $f; } })();', true],
            ['require __DIR__ . "/lib/class.php"; Inner::bootstrap();', false],
            ['foreach (["a"] as $f) { require $f; } setup();', false],
            ['foreach (Registry::files() as $f) { require $f; }', false],
            ['foreach (["a"] as $f) { require $f; echo $f; }', false],
            ['$GLOBALS["a"] = "a"; require $a;', false],
            ['require locate();', false],
            ['$x = 1;', false],
        ];
    }

    /** @dataProvider provideBootstraps */
    public function testWhetherABootstrapOnlyLoads($code, $onlyLoads)
    {
        self::assertSame($onlyLoads, self::analyse($code)->onlyLoads());
    }
}
