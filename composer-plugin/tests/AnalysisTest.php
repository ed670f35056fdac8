<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Analysis\Analyser;
use FunctionAutoload\Composer\Planning\Shadows;
use PHPUnit\Framework\TestCase;

final class AnalysisTest extends TestCase
{
    private static function analyse($code)
    {
        $folder = (new Sandbox())->write(['main.php' => $code, 'lib/inner.php' => 'function inner() {}']);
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
                'namespace A; use B\{C, function d as e, const F,}; if (!class_exists(C::class)) {}',
                [],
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
            ['__halt_compiler(); data', 'calls __halt_compiler()'],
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

    public function provideUses()
    {
        return [
            ['namespace A; f(); echo C;', ['fa\f', 'ca\C']],
            [
                "NAMESPACE /* x */ a { class K { use T; function m(\$p = C) { return \"{\$p[F(...)]}\"; } } }",
                ['ca\C', 'fa\f'],
            ],
            ['namespace A; use B\{function f}; f(); use const B\C; C;', []],
            ['namespace B; use function B\f; namespace A; $x = function () use ($x) { f(); };', ['fa\f']],
            ['namespace A; \f(); namespace\f(); $o->f(); K::f(); K::C; new f(); echo c; // f()', []],
            ['namespace A\B; f();', []],
            ['declare(function_and_const_lookup=\'global\'); namespace A; f();', []],
            ['declare(strict_types=1, STRICT_NAMESPACE=1); namespace A; f();', []],
            ['declare(strict_namespace=0); namespace A; $o->each(fn() { f(); });', ['fa\f']],
        ];
    }

    /** @dataProvider provideUses */
    public function testUnqualifiedUses($code, $symbols)
    {
        $folder = (new Sandbox())->write(['user.php' => $code]);
        $uses = (new Shadows(['fa\f', 'ca\C']))->usesIn(["$folder->root/user.php"]);
        self::assertSame($symbols, array_keys(array_merge(...array_values($uses))));
    }
}
