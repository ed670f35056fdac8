<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** What lazy loading must get right. Each test compares the lazy run with the eager one. */
final class HazardsTest extends TestCase
{
    private const LOAD = Sandbox::LOAD;
    private const STRINGS = [
        'reverse.php' => 'namespace Str; function reverse($text) { return join(array_reverse(str_split($text))); }',
        'join.php' => 'namespace Str; function join($parts) { return "<" . implode($parts) . ">"; }',
        'other.php' => 'namespace Str; function other() {}',
    ];
    private const PROMISES = [
        'include.php' => 'if (!function_exists("Promise\\\\resolve")) { require __DIR__ . "/src/functions.php"; }',
        'src/functions.php' => 'namespace Promise; const LEVEL = "own"; function resolve() { return "own"; }',
        'src/Deferred.php' => 'namespace Promise; class Deferred { const L = LEVEL;
            static function run() { return resolve() . LEVEL . self::L; } }',
    ];
    private const PROMISES_AUTOLOAD = ['files' => ['include.php'], 'psr-4' => ['Promise\\' => 'src']];

    private static function helper($name, $result)
    {
        return "if (!function_exists('$name')) { function $name() { return '$result'; } }";
    }

    public function testAPackagesFunctionWinsOverTheBuiltIn()
    {
        $project = (new Sandbox())->package('a/str', self::STRINGS)->install()->write([
            'main.php' => self::LOAD . 'echo Str\reverse("ab"), function_exists("Str\other") ? "" : "lost";',
        ]);
        $project->assertAsEager(['main.php' => '<ba>']);
        self::assertSame([], $project->includedAtStart());
    }

    public function testAPackagesNamesWinOverGlobalsWheneverTheyAppear()
    {
        $globals = 'function resolve() { return "global"; } define("LEVEL", "global");';
        $use = 'echo Promise\Deferred::run();';
        $project = (new Sandbox())->package('b/promise', self::PROMISES, self::PROMISES_AUTOLOAD)->write([
            'before.php' => $globals . self::LOAD . $use,
            'after.php' => self::LOAD . "class_exists('Promise\\Deferred'); eval('$globals'); $use",
            'by_hand.php' => $globals . self::LOAD . 'require "vendor/b/promise/src/Deferred.php";' . $use,
            'early.php' => $globals . 'require "vendor/b/promise/src/Deferred.php";' . self::LOAD . $use,
            'inside.php'
                => "namespace { $globals } namespace Promise { " . self::LOAD . 'echo resolve(), LEVEL, LEVEL; }',
            'command' => "<?php namespace Promise; eval('$globals');" . self::LOAD . 'echo resolve(), LEVEL, LEVEL;',
        ])->install();
        $scripts = ['before.php', 'after.php', 'by_hand.php', 'early.php', 'inside.php', 'command'];
        $project->assertAsEager(array_fill_keys($scripts, 'ownownown'));
        $project->assertAsEager(array_fill_keys($scripts, 'ownownown'), Sandbox::opcache());
        self::assertSame([], $project->includedAtStart());
    }

    public function testALazyGlobalDoesNotCaptureANamespacedName()
    {
        (new Sandbox())
            ->package('a/laravel', ['helpers.php' => self::helper('resolve', 'global')])
            ->package('b/promise', self::PROMISES, self::PROMISES_AUTOLOAD, isLinked: true)
            ->install()
            ->write(['main.php' => 'namespace App;' . self::LOAD . 'echo resolve(), \Promise\Deferred::run();'])
            ->assertAsEager(['main.php' => 'globalownownown']);
    }

    public function provideContests()
    {
        $env = self::helper('env', 'first');
        return [
            'plain guards' => [$env, false, []],
            'a conditional first' => ["if (extension_loaded('ctype')) { $env }", false, []],
            'an eager file between' => [$env, true, ['eager.php']],
            'both' => ["if (extension_loaded('ctype')) { $env }", true, ['eager.php']],
        ];
    }

    /** @dataProvider provideContests */
    public function testTheFirstOfTwoGuardedDefinitionsWins($first, $hasEagerBetween, $atStart)
    {
        $project = (new Sandbox())
            ->package('a/first', ['first.php' => $first . self::helper('one', '1')])
            ->package('b/between', ['eager.php' => $hasEagerBetween ? '$x = 1;' : ''])
            ->package('c/second', ['second.php' => self::helper('env', 'second') . self::helper('two', '2')])
            ->install()
            ->write([
                'env.php' => self::LOAD . 'echo env(), one(), two();',
                'one.php' => self::LOAD . 'one(); echo env(), one(), two();',
                'two.php' => self::LOAD . 'two(); echo env(), one(), two();',
            ]);
        $project->assertAsEager(array_fill_keys(['env.php', 'one.php', 'two.php'], 'first12'));
        self::assertSame($atStart, $project->includedAtStart());
    }

    public function testAnEagerFileSeesOnlyTheNamesBeforeIt()
    {
        (new Sandbox())
            ->package('a/before', ['a.php' => self::helper('before', 'lazy')])
            ->package(
                'b/eager',
                ['b.php' => 'echo before(), (int) function_exists("after");' . self::helper('env', 'b')],
            )
            ->package('c/after', ['c.php' => self::helper('after', 'lazy') . self::helper('env', 'c')])
            ->install()
            ->write(['main.php' => self::LOAD . 'echo after(), env();'])
            ->assertAsEager(['main.php' => 'lazy0lazyb']);
    }

    public function testAGuardOnALaterNameKeepsItsAnswer()
    {
        (new Sandbox())
            ->package('a/first', ['a.php' => 'if (function_exists("later")) { function f() { return "wrong"; } }
                else { function f() { return "right"; } } const BASE = 1;'])
            ->package('b/second', ['b.php' => 'const DERIVED = BASE + 1; function later() { return DERIVED; }'])
            ->install()
            ->write(['f.php' => self::LOAD . 'echo f(), later();', 'later.php' => self::LOAD . 'echo later(), f();'])
            ->assertAsEager(['f.php' => 'right2', 'later.php' => '2right']);
    }

    public function testFilesThatDependOnEachOtherLoadFromEitherEnd()
    {
        (new Sandbox())
            ->package('a/cycle', [
                'a.php' => 'namespace N; const A = 1; function first() { return B; }',
                'b.php' => 'namespace N; const B = A + 1; function second() { return first(); }',
            ])
            ->install()
            ->write(['a.php' => self::LOAD . 'echo N\first();', 'b.php' => self::LOAD . 'echo N\second();'])
            ->assertAsEager(['a.php' => '2', 'b.php' => '2']);
    }

    public function testTheApplicationsOwnHelperStays()
    {
        (new Sandbox())
            ->package('a/helpers', ['helpers.php' => self::helper('env', 'package') . self::helper('two', '2')])
            ->install()
            ->write([
                'before.php' => 'function env() { return "application"; }' . self::LOAD . 'echo two(), env();',
                'after.php' => self::LOAD . self::helper('env', 'application') . 'echo two(), env();',
            ])
            ->assertAsEager(['before.php' => '2application', 'after.php' => '2package']);
    }

    public function testAPolyfillAddsOnlyWhatIsMissing()
    {
        $polyfill = self::helper('ctype_alpha', 'polyfill') . self::helper('mb_strlen', 'polyfill')
            . 'if (extension_loaded("mbstring")) { return; } defined("MB_CASE_TITLE") || define("MB_CASE_TITLE", 9);';
        $project = (new Sandbox())
            ->package('a/polyfill', [
                'bootstrap.php' => 'if (\PHP_VERSION_ID >= 80000) { return require __DIR__ . "/src/80.php"; } exit;',
                'src/80.php' => $polyfill,
            ])
            ->install()
            ->write(
                ['main.php' => 'namespace App;' . self::LOAD . 'echo MB_CASE_TITLE, ctype_alpha("a"), mb_strlen("");'],
            );
        $project->assertAsEager(['main.php' => '91polyfill'])->assertAsEager(
            ['main.php' => '210'],
            ['extension=mbstring'],
        );
        self::assertSame([], $project->includedAtStart());
    }

    public function testPreloading()
    {
        $use = 'echo Str\reverse("ab"), LIMIT, limit(), Promise\Deferred::run();';
        $preload = ['opcache.preload=preload.php', 'opcache.preload_user=' . trim(shell_exec('id -un'))];
        $promises = ['include.php' => 'require_once __DIR__ . "/src/functions.php";'] + self::PROMISES;
        $project = (new Sandbox())
            ->package('a/str', self::STRINGS + ['limit.php' => 'const LIMIT = 3; function limit() { return LIMIT; }'])
            ->package('b/promise', $promises, self::PROMISES_AUTOLOAD)
            ->write(['main.php' => 'function resolve() {} const LEVEL = 0;' . self::LOAD . $use])
            ->install();
        $compile = 'opcache_compile_file("vendor/b/promise/src/Deferred.php");
            opcache_compile_file("vendor/a/str/reverse.php");';
        foreach ([self::LOAD . 'limit(); class_exists("Promise\Deferred");', $compile] as $script) {
            $project->write(['preload.php' => $script]);
            $project->assertAsEager(['main.php' => '<ba>33ownownown'], [...Sandbox::opcache(), ...$preload]);
        }
    }

    public function testClassesBesideFunctionsLoadOnDemand()
    {
        $project = (new Sandbox())
            ->package('a/mixed', [
                'a.php' => 'namespace M; enum E { case A; } function f() { return 1; }',
                'b.php' => 'namespace M; if (PHP_INT_SIZE > 2) { final class C {} }',
            ])
            ->install()
            ->write(['main.php' => self::LOAD . 'echo get_class(new m\c()), M\E::A->name, M\f();']);
        $project->assertAsEager(['main.php' => 'M\CA1']);
        self::assertSame(['b.php'], $project->includedAtStart());
    }

    public function testClassesThatInvolveOthersAreLinkedAtTheStart()
    {
        $autoload = fn ($files) => ['files' => $files, 'psr-4' => ['Jobs\\' => 'src']];
        $project = (new Sandbox())
            ->package('a/jobs', [
                'child.php' => 'namespace Jobs; class Urgent extends Job {} function label() { return "own"; }',
                'stand-in.php' => 'namespace Jobs; if (!class_exists(Log::class)) { class Log { const IS = "no"; } }',
                'src/Job.php' => 'namespace Jobs; class Job { static function name() { return label(); } }
                    class_alias(Job::class, "OldJob");',
            ], $autoload(['child.php', 'stand-in.php']))
            ->package('b/log', ['src/Log.php' => 'namespace Jobs; class Log { const IS = "real"; }'], $autoload([]))
            ->install();
        $project
            ->assertPrints('1', self::LOAD . 'echo (int) class_exists("OldJob");')
            ->assertPrints('own', 'function label() {}' . self::LOAD . 'echo Jobs\Job::name();')
            ->assertPrints('real', self::LOAD . 'echo Jobs\Log::IS;');
    }

    public function testACallOfAPackagesOwnFunctionIsNotTakenForTheBuiltIn()
    {
        $project = (new Sandbox())->package('a/own', [
            'first.php' => 'namespace N; function strtolower($text) { echo "called "; return $text; }',
            'second.php' => 'namespace N; const NAME = 1; if (strtolower("A") === "A") { function f() {} }',
        ])->install();
        $project->assertPrints('called started', self::LOAD . 'echo "started";');
    }

    public function testFilesWithEffectsStayEagerAndInOrder()
    {
        $project = (new Sandbox())
            ->package('a/effects', [
                'echo.php' => 'echo 1;',
                'pure.php' => 'function pure() {}',
                'mark.php' => "\u{FEFF}<?php function marked() {}",
                'text.php' => "<?php function text() {} ?>\n2",
                'scope.php' => 'echo implode(",", array_keys(get_defined_vars())), isset($this) ? "this" : "";',
            ])
            ->install()
            ->write(['main.php' => self::LOAD]);
        $project->assertAsEager(['main.php' => "1\u{FEFF}2fileIdentifier,file"]);
        self::assertSame(['echo.php', 'mark.php', 'text.php', 'scope.php'], $project->includedAtStart());
    }

    public function testALazyFileCanBeIncludedByOthers()
    {
        $autoload = ['psr-4' => ['Str\\' => ''], 'files' => array_keys(self::STRINGS)];
        $project = (new Sandbox())
            ->package('a/str', self::STRINGS, $autoload)
            ->package('b/first', ['helpers.php' => self::helper('env', 'first')])
            ->package('c/second', ['helpers.php' => self::helper('env', 'second')])
            ->install()
            ->write([
                'once.php' => self::LOAD . 'require_once "vendor/a/str/reverse.php"; echo Str\reverse("ab");',
                'first.php' => self::LOAD . 'require "vendor/b/first/helpers.php"; echo env();',
                'second.php' => self::LOAD . 'require "vendor/c/second/helpers.php"; echo env();',
                'probe.php' => self::LOAD . 'echo (int) class_exists("Str\\\\reverse"), Str\reverse("ab");',
            ]);
        $project->assertAsEager(['once.php' => '<ba>', 'first.php' => 'first', 'second.php' => 'first']);
        self::assertStringContainsString('Cannot redeclare', $project->run('probe.php', withExtension: false));
        self::assertMatchesRegularExpression('/^0<ba>$|Cannot redeclare/', $project->run('probe.php'));
    }

    public function testShadowsInCodeThatNoDumpHasSeen()
    {
        $class = 'namespace Str; class Late { static function run() { return join([1]); } }';
        $project = (new Sandbox(['autoload' => ['psr-4' => ['Str\\' => 'src']]]))
            ->package('a/str', self::STRINGS)
            ->install()
            ->write(['src/Late.php' => $class, '../elsewhere/view.tpl' => 'namespace Str; echo join([2]);'])
            ->write(['preload.php' => 'opcache_compile_file(__DIR__ . "/src/Late.php");']);
        $preload = ['opcache.preload=preload.php', 'opcache.preload_user=' . trim(shell_exec('id -un'))];
        $project
            ->assertPrints('<1>', self::LOAD . 'echo Str\Late::run();')
            ->assertPrints('<1>', self::LOAD . 'echo Str\Late::run();', [...Sandbox::opcache(), ...$preload])
            ->assertPrints('<2>', self::LOAD . 'require "../elsewhere/view.tpl";')
            ->assertPrints('<3>', self::LOAD . 'eval("namespace Str; echo join([3]);");')
            ->assertPrints('<1>', "eval('$class');" . self::LOAD . 'echo Str\Late::run();');
    }

    public function testAMockStillShadowsAGlobal()
    {
        $mock = 'eval("namespace App; function helper() { return \'mock\'; }");';
        (new Sandbox())
            ->package('a/helpers', ['helpers.php' => self::helper('helper', 'real')])
            ->install()
            ->write(
                [
                    'main.php' => 'namespace App;' . self::LOAD
                        . "echo helper(); $mock eval('namespace App; echo helper();');",
                ],
            )
            ->assertAsEager(['main.php' => 'realmock']);
    }

    public function testAutoloadFilesStillListsEveryFile()
    {
        (new Sandbox())
            ->package('a/str', self::STRINGS)
            ->install()
            ->write(
                [
                    'main.php'
                        => 'echo implode(" ", array_map("basename", require "vendor/composer/autoload_files.php"));',
                ],
            )
            ->assertAsEager(['main.php' => 'reverse.php join.php other.php']);
    }

    public function testTheProjectCanBeMovedOrPacked()
    {
        $main = 'namespace Str;' . self::LOAD . 'echo join([1]), reverse("ab"), \own(), count(get_included_files());';
        $project = (new Sandbox(['autoload' => ['files' => ['own.php']]]))
            ->package('a/str', self::STRINGS)
            ->write(['own.php' => 'function own() { return "own"; }', 'main.php' => $main])
            ->install();
        [$lazy, $eager] = [$project->run('main.php'), $project->run('main.php', withExtension: false)];
        self::assertSame(
            [1, 1],
            [preg_match('/^<1><ba>own(\d+)$/', $lazy, $few), preg_match('/^<1><ba>own(\d+)$/', $eager, $all)],
        );
        self::assertSame($all[1] - 1, (int) $few[1]);

        rename($project->root, $project->root .= '-moved');
        self::assertSame($lazy, $project->run('main.php'));

        $pack = '$phar = new Phar("../app.phar"); $phar->buildFromDirectory(".", "/(?<!composer-plugin)\.php$/");';
        self::assertSame('', $project->run(['-r', $pack], ['phar.readonly=0']));
        Sandbox::execute(['rm', '-r', "$project->root/vendor", "$project->root/own.php"]);
        self::assertSame($lazy, $project->run(['-r', 'require "phar://../app.phar/main.php";']));
    }
}
