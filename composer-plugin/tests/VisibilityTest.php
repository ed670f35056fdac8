<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** The places where a program could tell that a file has not been included yet. */
final class VisibilityTest extends TestCase
{
    private const LOAD = Sandbox::LOAD;

    /** A wrapper for `file://` that edits the code that is included, as test libraries do. */
    private const REWRITER = <<<'PHP'
        class Rewriter
        {
            public static $edits;
            public $context;
            private $rest;

            public static function install()
            {
                stream_wrapper_unregister('file');
                stream_wrapper_register('file', self::class);
            }

            public function __call($operation, $arguments)
            {
                stream_wrapper_restore('file');
                $result = match ($operation) {
                    'stream_open' => (bool) $this->rest = strtr(@file_get_contents($arguments[0]), self::$edits),
                    'stream_read' => [substr($this->rest, 0, 512), $this->rest = substr($this->rest, 512)][0],
                    'stream_eof' => $this->rest === '',
                    'stream_stat' => [],
                    'url_stat' => @stat($arguments[0]),
                    default => false,
                };
                self::install();
                return $result;
            }
        }
        PHP;

    private static $project;

    public static function setUpBeforeClass(): void
    {
        self::$project = (new Sandbox())
            ->package('a/first', [
                'first.php' => 'const T_FIRST = 1; function t_first() { return "first"; } class T_Base {}',
                'outer.php' => 'require_once __DIR__ . "/src/inner.php"; function t_outer() { return "outer"; }',
                'src/inner.php' => 'function t_inner() { return "inner"; }',
            ])
            ->package('b/eager', ['eager.php' => '$x = 1; const T_EAGER = 2; function t_eager() {} class T_Eager {}'])
            ->package('c/last', [
                'last.php' => 'define("T_LAST", 3); function t_last() { return "last"; } class T_Last {}
                    interface T_Face {} trait T_Trait {} enum T_Enum {}',
                'old.php' => 'function t_old($a = 1, $b) { return "old"; } function t_note($m) { echo "[$m]"; }',
                'warns.php' => 'function t_warns() { switch (1) { case 1: continue; } return "warns"; }',
            ])
            ->write(['Rewriter.php' => self::REWRITER])
            ->install();
        file_put_contents(self::$project->root . '/settings.ini', "level = T_LAST\n");
    }

    public static function tearDownAfterClass(): void
    {
        self::$project = null;
    }

    public function testTheFilesAreLazy()
    {
        self::assertSame(['eager.php'], self::$project->includedAtStart());
    }

    public function provideScripts()
    {
        $list = fn ($names) => "echo implode(' ', preg_grep('/^t_/i', $names));";
        $functions = $list('get_defined_functions()["user"]');
        $allFunctions = 't_first t_outer t_inner t_eager t_last t_old t_note t_warns';
        $constants = $list('array_keys(get_defined_constants(true)["user"])');
        $warning = 'set_error_handler(fn ($level, $message) => print "$message. ");';
        $throwing = 'set_error_handler(fn ($level, $message) => throw new Exception($message));';
        return [
            'functions' => [$allFunctions, $functions],
            'functions after a use' => ["$allFunctions t_own", 't_last(); if (1) { function t_own() {} }' . $functions],
            'constants' => ['T_FIRST T_EAGER T_LAST', $constants],
            'constants after a use' => ['3T_FIRST T_EAGER T_LAST T_OWN', 'echo T_LAST; const T_OWN = 0;' . $constants],
            'classes' => ['T_Base T_Eager T_Last T_Enum', 'new T_Last();' . $list('get_declared_classes()')],
            'interfaces' => ['T_Face', $list('get_declared_interfaces()')],
            'traits' => ['T_Trait', $list('get_declared_traits()')],
            'a class, with no autoload' => ['1', 'echo +class_exists("T_Base", false);'],
            'an interface, with no autoload' => ['1', 'echo +interface_exists("T_Face", false);'],
            'a trait, with no autoload' => ['1', 'echo +trait_exists("T_Trait", false);'],
            'an enum, with no autoload' => ['1', 'echo +enum_exists("T_Enum", false);'],
            'the class loaders' => [
                'Composer\Autoload\ClassLoader1',
                'echo spl_autoload_functions()[0][0]::class, count(spl_autoload_functions());',
            ],
            'a child before its declaration' => [
                'T_Base',
                'eval("echo get_parent_class(new Child()); class Child extends T_Base {}");',
            ],
            'define()' => ['Constant T_FIRST already defined. 1', $warning . 'define("T_FIRST", 9); echo T_FIRST;'],
            'const' => ['Constant T_LAST already defined. 3', $warning . 'const T_LAST = 9; echo T_LAST;'],
            'INI text' => ['1', 'echo parse_ini_string("level = T_FIRST")["level"];'],
            'an INI file' => ['3', 'echo parse_ini_file("settings.ini")["level"];'],
            'open_basedir' => ['first', 'ini_set("open_basedir", __DIR__ . "/public"); echo t_first();'],
            'callable or bool' => ['string', 'echo (fn (callable|bool $given) => gettype($given))("t_first");'],
            'a compiler deprecation' => ['old', $throwing . 'echo t_old(1, 2);'],
            'a compiler warning' => ['warns', 'error_clear_last(); echo t_warns(), error_get_last()["message"] ?? "";'],
            'a handler that needs the loading file' => [
                'old[own]',
                'set_error_handler(fn ($level, $message) => t_note($message)); echo t_old(1, 2); trigger_error("own");',
            ],
            'an output handler' => ['first:a', 'ob_start(fn ($out) => $out ? t_first() . ":$out" : "", 1); echo "a";'],
            'a small output buffer' => ['<old>', 'ob_start(fn ($out) => $out ? "<$out>" : "", 1); echo t_old(1, 2);'],
            'require_once of a listed file' => [
                'truefirst',
                'var_export(require_once "vendor/a/first/first.php"); echo t_first();',
            ],
            'require_once of a required file' => [
                'trueouterinner',
                'var_export(require_once "vendor/a/first/src/inner.php"); echo t_outer(), t_inner();',
            ],
            "Composer's static list" => [
                '6',
                'require_once "vendor/composer/autoload_static.php";
                echo count(Composer\Autoload\ComposerStaticInitTest::$files);',
            ],
            'a wrapper that comes later' => [
                'first',
                'require "Rewriter.php"; Rewriter::$edits = [\'"first"\' => "0"]; Rewriter::install(); echo t_first();',
            ],
            'a wrapper that came first' => [
                'edited',
                'echo t_first();',
                'require "Rewriter.php"; function register(...$all) { spl_autoload_register(...array_values($all)); }
                Rewriter::$edits = [\'"first"\' => \'"edited"\', "spl_autoload_register(" => "\\\\register("];
                Rewriter::install();',
            ],
        ];
    }

    /** @dataProvider provideScripts */
    public function testAScriptSeesWhatItWouldHave($expected, $code, $before = '')
    {
        // What the compiler says of the files as Composer includes them is not the subject.
        $load = 'ini_set("display_errors", "0");' . self::LOAD . 'ini_set("display_errors", "1");';
        self::$project->assertPrints($expected, $before . $load . $code);
    }
}
