<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Tests\Generator\Server;
use PHPUnit\Framework\TestCase;

/** The setting `builtins`: a project's unqualified built-ins compile as global, and never give a wrong answer. */
final class BuiltinsTest extends TestCase
{
    private const LOAD = Sandbox::LOAD;

    /** Prints how the file was compiled: `\strlen()` is an instruction, and so has no frame in a backtrace. */
    private const PROBE = 'try { strlen($GLOBALS["_GET"]); } catch (\TypeError $e) {
        echo ($e->getTrace()[0]["function"] ?? "") === "strlen" ? "plain " : "global ";
    }';

    private const OWN_ROUND = 'namespace App; function round() { return "own"; }';

    private const PHP_MOCK = 'require "/usr/share/php/phpmock/autoload.php";
        require "/usr/share/php/SebastianBergmann/Template/autoload.php";
        (new phpmock\Mock("App", "time", fn () => 7))->enable();';

    private const CLOCK_MOCK = 'require "/usr/share/php/Symfony/Bridge/PhpUnit/ClockMock.php";
        Symfony\Bridge\PhpUnit\ClockMock::register("App\Price"); Symfony\Bridge\PhpUnit\ClockMock::withClockMock(9);';

    /** Uses all that `src/Price.php` declares. */
    private const USE_PRICE = 'App\Price::probe(); echo App\Price::total(), " ", App\tax(), " ", App\Sale::total();';

    private const FILES = [
        'src/Price.php' => 'namespace App;
            class Price {
                static function probe() { ' . self::PROBE . ' }
                static function total() { return round(1.6); }
                static function limit() { return PHP_INT_SIZE; }
                static function now() { return time(); }
            }
            class Sale extends Price {}
            function tax() { return round(3.6); }',
        'src/Declared.php' => 'namespace Shop;
            class Declared { static function run() { ' . self::PROBE . ' echo round(1.6), M_PI, floor(1.6); } }',
        'shop.php' => 'namespace Shop; function round() { return "own "; } const M_PI = "pi ";',
        'probe.php' => 'namespace App;' . self::PROBE,
        'price.php' => self::LOAD . self::USE_PRICE,
        'off.php' => 'ini_set("function_autoload.composer", "0"); require __DIR__ . "/price.php";',
        'values.php' => self::LOAD . 'echo App\Price::total(), App\tax(), App\Sale::total();',
        'extra/placeholder.php' => '',
    ];

    private static $projects = [];

    public static function tearDownAfterClass(): void
    {
        self::$projects = [];
    }

    /** A project that the test may change, with the setting on or off. */
    private static function project($isOn = true)
    {
        $manifest = [
            'autoload' => ['classmap' => ['src'], 'files' => ['shop.php']],
            'extra' => ['function-autoload' => ['builtins' => $isOn, 'map' => ['extra']]],
        ];
        $class = fn ($namespace) => "namespace $namespace; class Tool {
            static function run() { " . self::PROBE . ' echo round(1.6); }
        }';
        self::$projects[$isOn] ??= (new Sandbox($manifest, $isOn ? 'On' : 'Off'))
            ->package('a/copied', ['src/Tool.php' => $class('Copied')], ['classmap' => ['src']])
            ->package('b/linked', ['src/Tool.php' => $class('Linked')], ['classmap' => ['src']], isLinked: true)
            ->write(self::FILES)
            ->install();
        return self::$projects[$isOn]->copy();
    }

    private static function output($project, $code, $settings = [])
    {
        return $project->write(['script.php' => $code])->run('script.php', [...Sandbox::opcache(), ...$settings]);
    }

    /** What the code prints after the autoloader, or else the Error that it throws. */
    private static function attempt($code)
    {
        return self::LOAD . 'try { ' . $code . ' } catch (Error $e) { echo $e::class, ": ", $e->getMessage(); }';
    }

    private static function assertRefuses($name, $output, $before = '')
    {
        self::assertStringStartsWith("{$before}Error: ", $output);
        self::assertStringContainsStringIgnoringCase($name, $output);
        foreach (['builtins', 'composer dump-autoload', '"no-dev"'] as $part) {
            self::assertStringContainsString($part, $output);
        }
    }

    /** Gives a function that runs a script, each time with the same cache, for as long as the project exists. */
    private static function cache($project, $kind, $settings = [])
    {
        $settings = [...Sandbox::opcache(), 'opcache.validate_timestamps=0', ...$settings];
        if ($kind === 'memory') {
            return (new Server(Sandbox::php($settings, true), $project->root))->request(...);
        }
        mkdir($folder = "$project->root/../$kind");
        $settings = [...$settings, "opcache.file_cache=$folder", 'opcache.file_cache_only=' . +($kind === 'files')];
        return fn ($script) => $project->run($script, $settings);
    }

    /** One of each kind, by its name. */
    private static function caches($project)
    {
        $kinds = ['memory', 'files', 'both'];
        return array_combine($kinds, array_map(fn ($kind) => self::cache($project, $kind), $kinds));
    }

    /** Each script runs twice, so that the second run takes what the first has cached. */
    private static function assertEachPrints($expected, $caches, $script)
    {
        $outputs = array_map(fn ($run) => [$run($script), $run($script)], $caches);
        self::assertSame(array_map(fn () => [$expected, $expected], $caches), $outputs, $script);
    }

    /** Opcache is told that Composer's files are new, and keeps all the rest. */
    private static function dump($project, $caches)
    {
        $project->composer('dump-autoload');
        $project->write(['refresh.php' => 'foreach (glob(__DIR__ . "/vendor/composer/*.php") as $file) {
            opcache_invalidate($file, true);
        }']);
        self::assertSame('', $caches['memory']('refresh.php'));
        $cached = glob("$project->root/../{files,both}/*$project->root/vendor/composer/*.bin", GLOB_BRACE);
        array_map(unlink(...), $cached);
    }

    public function testItActsOnTheProjectAndItsPackages()
    {
        $code = self::LOAD . 'require "probe.php"; Copied\Tool::run(); Linked\Tool::run();' . self::USE_PRICE;
        $expected = 'global global 2global 2global 2 4 2';
        $project = self::project();
        self::assertSame($expected, self::output($project, $code));
        self::assertSame($expected, self::output($project, $code, ['opcache.jit=1205', 'opcache.jit_buffer_size=8M']));
        self::assertSame(str_replace('global', 'plain', $expected), self::output(self::project(false), $code));
    }

    public function testWithoutOpcacheAllIsAsOnStock()
    {
        $code = self::LOAD . 'App\Price::probe(); eval(\'' . self::OWN_ROUND . '\'); echo App\Price::total();';
        $project = self::project()->write(['script.php' => $code]);
        self::assertSame('plain own', $project->run('script.php', withExtension: false));
        self::assertSame('plain own', $project->run('script.php'));
        self::assertSame('plain own', self::output($project, $code, ['opcache.enable_cli=0']));
        self::assertSame('plain own', self::output($project, $code, ['function_autoload.composer=0']));
    }

    public function testNoDevWaitsForADumpWithoutDevelopmentPackages()
    {
        $project = self::project()->edit('composer.json', '"builtins":true', '"builtins":"no-dev"');
        foreach (['--dev' => 'plain', '--no-dev' => 'global'] as $option => $expected) {
            $project->composer('dump-autoload', $option);
            self::assertSame("$expected 2 4 2", $project->run('price.php', Sandbox::opcache()));
        }
    }

    public function testWhatTheProjectDeclaresIsLeftAlone()
    {
        self::assertSame('global own pi 1', self::output(self::project(), self::LOAD . 'Shop\Declared::run();'));
    }

    public function provideFilesWithTheirOwnMeaning()
    {
        $own = 'function round() { return "own"; }';
        return [
            'a function further down' => ['own', "namespace App; echo round(1.6); $own"],
            'a conditional function' => ['own', "namespace App; if (true) { $own } echo round(1.6);"],
            'another case' => ['own', "namespace App { echo ROUND(1.6); } namespace APP { $own }"],
            'a constant' => ['own', 'namespace App; function pie() { return M_PI; } const M_PI = "own"; echo pie();'],
            'imports' => [
                'own pi 1',
                'namespace App; use function Shop\round, floor as ceil; use const Shop\M_PI;
                echo round(1.6), M_PI, ceil(1.6);',
            ],
            'a function of the request' => ['own', 'namespace App; echo round(1.6);', self::OWN_ROUND],
            'a constant of the request' => ['own', 'namespace App; echo M_PI;', 'define("App\\\\M_PI", "own");'],
            'names that are not built in' => [
                'ownown',
                'namespace App; eval(\'namespace App; function mine() { return "own"; } const MINE = "own";\');
                echo mine(), MINE;',
                'function mine() {} const MINE = 0;',
            ],
            'a callable and a named argument' => [
                '2 1.6',
                'namespace App; $round = round(...); echo $round(1.6), " ", round(precision: 1, num: 1.64);',
            ],
            'a name that no code has used' => [
                '2own',
                'namespace App; echo round(1.6); eval(\'namespace App; function ceil() { return "own"; }\');
                echo namespace\ceil();',
            ],
            'the name in another namespace' => [
                '2own',
                'namespace App; echo round(1.6); eval(\'namespace App\Sub; function round() { return "own"; }\');
                echo Sub\round();',
            ],
        ];
    }

    /** @dataProvider provideFilesWithTheirOwnMeaning */
    public function testANameKeepsItsMeaning($expected, $file, $before = '')
    {
        $project = self::project()->write(['new.php' => $file, 'before.php' => $before]);
        $code = self::LOAD . 'require "before.php"; require "new.php"; Copied\Tool::run();';
        self::assertSame("{$expected}global 2", self::output($project, $code));
        self::assertSame("{$expected}plain 2", $project->run('script.php', withExtension: false));
    }

    public function testOtherFilesAreLeftAlone()
    {
        $probe = 'namespace App;' . self::PROBE;
        $project = self::project()->write([
            '../project-2/outside.php' => $probe,
            'first.php' => $probe,
            'directive.php' => "declare(function_and_const_lookup='default'); $probe",
        ]);
        $code = 'require "first.php";' . self::LOAD
            . 'require "../project-2/outside.php"; require "directive.php"; require "probe.php";';
        self::assertSame('plain plain plain global ', self::output($project, $code));
    }

    public function provideLateDeclarations()
    {
        return [
            'eval' => ['App\round', 'eval(\'' . self::OWN_ROUND . '\');'],
            'another case' => ['App\round', 'eval(\'namespace APP; function ROUND() {}\');'],
            'a new file' => ['App\round', 'require "late.php";'],
            'a file outside the project' => ['App\round', 'require "../late.php";'],
            'a conditional function' => ['App\round', 'require "guarded.php";'],
            'define' => ['App\PHP_INT_SIZE', 'require "define.php";'],
            'const' => ['App\PHP_INT_SIZE', 'require "constant.php";'],
            'a computed name' => ['App\PHP_INT_SIZE', 'define(str_rot13("Ncc") . "\\\\PHP_INT_SIZE", 1);'],
            'a second attempt' => ['App\round', 'try { require "late.php"; } catch (Error) { require "late.php"; }'],
            'php-mock' => ['App\time', self::PHP_MOCK],
            'ClockMock' => ['App\time', self::CLOCK_MOCK],
        ];
    }

    /** @dataProvider provideLateDeclarations */
    public function testADeclarationThatLoadedCodeWouldIgnoreIsAnError($name, $declare)
    {
        $project = self::project()->write([
            'late.php' => self::OWN_ROUND,
            '../late.php' => self::OWN_ROUND,
            'guarded.php' => 'namespace App; if (!function_exists("App\round")) { function round() {} }',
            'define.php' => 'define("App\\\\PHP_INT_SIZE", 1);',
            'constant.php' => 'namespace App; const PHP_INT_SIZE = 1;',
            'script.php' => self::attempt("App\Price::probe(); $declare echo 'ignored';"),
            'before.php' => self::attempt("$declare App\Price::probe();"),
        ]);
        foreach (['memory', 'files'] as $kind) {
            // The libraries are older than the newer PHPs.
            $run = self::cache($project, $kind, ['error_reporting=' . (E_ALL & ~E_DEPRECATED)]);
            self::assertRefuses($name, $run('script.php'), 'global ');
            self::assertRefuses($name, $run('script.php'), 'global ');
            self::assertMatchesRegularExpression('/^(global|plain) $/', $run('before.php'), 'an early one is no error');
        }
    }

    public function testADeclarationThatTheEntryScriptHoldsIsNeverIgnored()
    {
        $code = 'App\Price::probe(); define("App\\\\PHP_INT_SIZE", 3); echo App\Price::limit();';
        $caches = self::caches(self::project()->write(['script.php' => self::attempt($code)]));
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        foreach ($caches as $run) {
            // Only the optimiser turns the call into a declaration that can be seen beforehand.
            self::assertMatchesRegularExpression('/^(global|plain) (3$|Error: .*builtins)/', $run('script.php'));
        }
    }

    public function testAConditionalDeclarationCountsFromWhenItsFileLoads()
    {
        $project = self::project()->write(['never.php' => 'namespace App; if (isset($no)) { function round() {} }']);
        $code = self::attempt('App\Price::probe(); require "never.php"; echo App\Price::total();');
        self::assertRefuses('App\round', self::output($project, $code), 'global ');
    }

    public function testAMockThatComesFirstWorksWithCachedCode()
    {
        $now = 'echo App\Price::now();';
        $project = self::project()->write([
            'mock.php' => self::LOAD . 'error_reporting(E_ALL & ~E_DEPRECATED);' . self::PHP_MOCK . $now,
            'clock.php' => self::LOAD . self::CLOCK_MOCK . $now,
            'constant.php' => self::LOAD . 'define("App\\\\PHP_INT_SIZE", 3); echo App\Price::limit();',
        ]);
        foreach (['mock.php' => '7', 'clock.php' => '9', 'constant.php' => '3'] as $script => $expected) {
            $caches = self::caches($project->copy());
            self::assertEachPrints('global 2 4 2', $caches, 'price.php');
            self::assertEachPrints($expected, $caches, $script);
        }
    }

    public function testCachedCodeGivesWayToAnEarlierDeclaration()
    {
        $project = self::project()->write([
            'early.php' => self::LOAD . 'eval(\'' . self::OWN_ROUND . '\');
                echo App\Price::total(), App\tax(), App\Sale::total();',
        ]);
        $caches = self::caches($project);
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::assertEachPrints('ownownown', $caches, 'early.php');
        self::assertEachPrints('242', $caches, 'values.php');
        self::assertEachPrints('ownownown', $caches, 'early.php');
    }

    public function testACachedChildFollowsAParentThatIsCompiledAgain()
    {
        $use = 'require "child.php"; echo App\Child::total();';
        $caches = self::caches(self::project()->write([
            'child.php' => 'namespace App; class Child extends Price {}',
            'before.php' => self::LOAD . $use,
            'after.php' => self::LOAD . 'eval(\'' . self::OWN_ROUND . '\');' . $use,
        ]));
        self::assertEachPrints('2', $caches, 'before.php');
        self::assertEachPrints('own', $caches, 'after.php');
    }

    public function testCodeThatWarmsTheCacheIsCheckedToo()
    {
        $declare = 'eval(\'' . self::OWN_ROUND . '\');';
        $project = self::project()->write([
            'warm.php' => self::LOAD . 'opcache_compile_file(__DIR__ . "/src/Price.php");',
            'late.php' => self::attempt("App\Price::probe(); $declare"),
            'early.php' => self::LOAD . $declare . 'echo App\Price::total();',
        ]);
        $run = self::cache($project, 'memory');
        self::assertSame('', $run('warm.php'));
        self::assertRefuses('App\round', $run('late.php'), 'global ');
        self::assertSame('own', $run('early.php'));
    }

    public function testCachedCodeGivesWayToADumpThatDeclaresTheName()
    {
        $project = self::project();
        $caches = self::caches($project);
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::dump($project->write(['extra/round.php' => self::OWN_ROUND]), $caches);
        self::assertEachPrints('ownownown', $caches, 'values.php');
        unlink("$project->root/extra/round.php");
        self::dump($project, $caches);
        self::assertEachPrints('242', $caches, 'values.php');
    }

    public function testCachedCodeGivesWayToADumpWithoutTheSetting()
    {
        $project = self::project();
        $caches = self::caches($project);
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::dump($project->edit('composer.json', '"builtins":true', '"builtins":false'), $caches);
        self::assertEachPrints('plain 2 4 2', $caches, 'price.php');
    }

    public function testCachedCodeGivesWayToTheIniSetting()
    {
        $caches = self::caches(self::project());
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::assertEachPrints('plain 2 4 2', $caches, 'off.php');
    }

    public function testCachedCodeGivesWayToARequestWithNoAutoloader()
    {
        $caches = self::caches(self::project()->write([
            'bare.php' => 'require "src/Price.php"; eval(\'' . self::OWN_ROUND . '\');' . self::USE_PRICE,
        ]));
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::assertEachPrints('plain own own own', $caches, 'bare.php');
    }

    public function testPreloadedCodeIsQualifiedAndGuarded()
    {
        $project = self::project()->write([
            'preload.php' => self::LOAD . 'class_exists("App\Price");',
            'late.php' => self::attempt('eval(\'' . self::OWN_ROUND . '\'); echo App\Price::total();'),
            'other.php' => self::LOAD . 'echo +class_exists("App\Price", false); Copied\Tool::run();',
        ]);
        $user = 'opcache.preload_user=' . trim(shell_exec('id -un'));
        $run = self::cache($project, 'memory', ["opcache.preload=$project->root/preload.php", $user]);
        self::assertSame(['global 2 4 2', '1global 2'], [$run('price.php'), $run('other.php')]);
        self::assertRefuses('App\round', $run('late.php'));
        self::assertSame('global 2 4 2', $run('price.php'));
    }

    public function testProjectsInOnePoolKeepTheirOwnSettings()
    {
        [$on, $off] = [self::project(), self::project(false)];
        $on->write(['neighbour.php' => "require '$off->root/price.php';"]);
        $caches = ['memory' => self::cache($on, 'memory')];
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
        self::assertEachPrints('plain 2 4 2', $caches, 'neighbour.php');
        self::assertEachPrints('global 2 4 2', $caches, 'price.php');
    }

    /**
     * @testWith [false]
     *           [true]
     */
    public function testALinkedPackageFitsEachProjectThatSharesIt($isOn)
    {
        [$own, $other] = [self::project(), self::project($isOn)];
        unlink("$other->root/vendor/b/linked");
        symlink(realpath("$own->root/vendor/b/linked"), "$other->root/vendor/b/linked");
        // With the setting, the other declares the name in a lazy file. Without, it does so after the class loads.
        $round = 'namespace Linked; function round() { return "own"; }';
        $isOn && $other->write(['extra/round.php' => $round])->composer('dump-autoload');
        $declare = $isOn ? '' : "class_exists('Linked\Tool'); eval('$round');";
        $value = 'ob_start(); Linked\Tool::run(); echo explode(" ", ob_get_clean(), 2)[1];';
        $caches = self::caches($own->write([
            'first.php' => self::LOAD . 'Linked\Tool::run();',
            'own.php' => self::LOAD . $value,
            'other.php' => "require '$other->root/vendor/autoload.php'; $declare $value",
        ]));
        self::assertEachPrints('global 2', $caches, 'first.php');
        self::assertEachPrints('own', $caches, 'other.php');
        self::assertEachPrints('2', $caches, 'own.php');
        self::assertEachPrints('own', $caches, 'other.php');
    }
}
