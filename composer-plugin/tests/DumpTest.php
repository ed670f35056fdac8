<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** Composer's options, its commands and scripts, and the settings. */
final class DumpTest extends TestCase
{
    private const LOAD = 'require "vendor/autoload.php";';

    private static function project($settings = [], $manifest = [])
    {
        return (new Sandbox(['extra' => ['function-autoload' => $settings]] + $manifest))
            ->package('a/one', ['one.php' => 'const ONE = 1; function one() { return ONE; }'])
            ->write(['main.php' => self::LOAD . 'echo one(), (int) function_exists("dev");']);
    }

    public function testADumpPrintsOneLine()
    {
        $output = self::project()->package('b/effect', ['effect.php' => 'echo 1;'])->install()->dumpOutput;
        self::assertSame(
            ['function-autoload: 1 of 2 files are lazy (functions: 1, constants: 1, classes: 0)'],
            array_values(preg_grep('/function-autoload:/', explode("\n", $output))),
        );
    }

    public function testComposersOptions()
    {
        $project = self::project()->package('b/dev', ['dev.php' => 'function dev() {}'], isDev: true)->install();
        $results = ['--no-dev' => '10', '--dev' => '11', '-o' => '11', '-a' => '11', '--no-scripts' => '11'];
        foreach ($results as $option => $result) {
            $project->composer('dump-autoload', $option);
            self::assertSame([$result, []], [$project->run('main.php'), $project->includedAtStart()], $option);
        }
        $project->composer('install', '--no-dev');
        self::assertSame(['10', []], [$project->run('main.php'), $project->includedAtStart()]);
    }

    public function testAnotherVendorFolder()
    {
        $project = self::project([], ['config' => ['vendor-dir' => '../lib/deps']])->install();
        $code = 'require "../lib/deps/autoload.php"; echo (int) function_exists("one", false), one();';
        self::assertSame('01', $project->run(['-r', $code]));
    }

    /**
     * @testWith ["--no-progress"]
     *           ["--no-autoloader"]
     */
    public function testRemovingThePlugin($option)
    {
        $project = self::project()->install();
        $project->composer('remove', '--no-update', 'function-autoload/composer-plugin');
        $project->composer('update', $option);
        self::assertSame(['10', ['one.php']], [$project->run('main.php'), $project->includedAtStart()]);
        self::assertDirectoryDoesNotExist("$project->root/vendor/composer/function-autoload");
    }

    public function testReinstallKeepsTheGainAndTheMappedFiles()
    {
        $project = self::project(['map' => ['own']])->write(['own/f.php' => 'function own() { return 2; }'])->install();
        $project->edit('../packages/a/one/one.php', '= 1', '= 10')->composer('reinstall', 'a/one');
        $project->assertPrints('102', self::LOAD . 'echo one(), own();');
        self::assertSame([], $project->includedAtStart());

        $project->composer('reinstall', 'function-autoload/composer-plugin');
        self::assertSame([], $project->includedAtStart());
    }

    public function testOtherCommandsCallNoListener()
    {
        self::assertStringNotContainsString('> command:', self::project()->install()->composer('show', '-vvv'));
    }

    public function testOnlyAScriptMakesComposerBuildALoaderForTheProject()
    {
        $probe = <<<'PHP'
            class Probe implements Composer\Plugin\PluginInterface {
                function activate($composer, $io) {
                    register_shutdown_function(fn () => print class_exists('Mapped') ? 'a loader' : 'no loader');
                }
                function deactivate($composer, $io) {}
                function uninstall($composer, $io) {}
            }
            PHP;
        $manifest = json_encode([
            'name' => 'c/probe',
            'version' => '1.0.0',
            'type' => 'composer-plugin',
            'require' => ['composer-plugin-api' => '*'],
            'autoload' => ['classmap' => ['Probe.php']],
            'extra' => ['class' => 'Probe'],
        ]);
        $mapped = 'class Mapped { static function run() { echo "the script ran"; } }';
        $project = self::project()
            ->package('b/mapped', ['src/Mapped.php' => $mapped], ['classmap' => ['src']])
            ->package('c/probe', ['Probe.php' => $probe, 'composer.json' => $manifest])
            ->install();
        self::assertStringEndsWith('no loader', $project->composer('dump-autoload'));

        $project->composer('config', 'scripts.post-autoload-dump', 'Mapped::run');
        self::assertStringContainsString('the script ran', $project->composer('dump-autoload'));
    }

    public function testTheEventAloneKeepsTheListThatComposerWrote()
    {
        $manifest = ['autoload-dev' => ['files' => ['tests/dev.php']], 'scripts' => ['post-autoload-dump' => 'true']];
        $project = self::project([], $manifest)->install('--no-dev', '--no-scripts');
        $project->composer('run-script', 'post-autoload-dump');
        self::assertCount(1, preg_grep('/^E/', $project->fields()));
        self::assertSame(['10', []], [$project->run('main.php'), $project->includedAtStart()]);
    }

    public function testScriptsSeeAnIndexAndMayEditTheList()
    {
        $script = <<<'PHP'
            echo is_file('vendor/composer/function-autoload/index.php') ? 'indexed before' : '';
            foreach (['files' => '/^return array\(/m', 'static' => '/\$files = array \(/'] as $name => $start) {
                $path = "vendor/composer/autoload_$name.php";
                $entry = "\$0 'own' => __DIR__ . '/../../own.php',";
                file_put_contents($path, preg_replace($start, $entry, file_get_contents($path)));
            }
            PHP;
        $helper = fn ($result) => "if (!function_exists('price')) { function price() { return '$result'; } }";
        $project = self::project([], ['scripts' => ['post-autoload-dump' => '@php -n edit.php']])
            ->package('b/price', ['price.php' => $helper('package')])
            ->write(['edit.php' => $script, 'own.php' => $helper('own')])
            ->install();
        self::assertStringContainsString('indexed before', $project->dumpOutput);
        $project->assertPrints('own', self::LOAD . 'echo price();');
        self::assertSame([], $project->includedAtStart());
    }

    public function testAListedFileInsideAPhar()
    {
        $project = self::project([], ['autoload' => ['files' => ['tools.phar/f.php']]])->write([
            'tools/f.php' => 'require __DIR__ . "/more/../more/g.php";',
            'tools/more/g.php' => 'function packed() { return "packed"; }',
        ]);
        $project->run(['-r', '(new Phar("tools.phar"))->buildFromDirectory("tools");'], ['phar.readonly=0']);
        $project->install()->assertPrints('packed', self::LOAD . 'echo packed();');
        self::assertSame([], $project->includedAtStart());
    }

    public function testADumpReadsOnlyTheListedFiles()
    {
        $project = self::project()->package('b/named', ['f.php' => 'namespace N; function f() {}'])->install();
        $project->write(['storage/entry' => '', 'storage/view.php' => '', 'probe' => '']);
        $paths = array_map(fn ($name) => "$project->root/$name", ['probe', 'storage/entry', 'storage/view.php']);
        array_map(fn ($path) => touch($path, time(), 1000), $paths);
        $project->read('probe');
        $project->composer('dump-autoload');
        clearstatcache();
        // The probe shows whether this file system keeps access times at all.
        fileatime($paths[0]) > 1000 || self::markTestSkipped('no access times');
        self::assertSame([1000, 1000], [fileatime($paths[1]), fileatime($paths[2])]);
    }

    public function testAnIndexThatCannotBeWrittenIsOnlyAWarning()
    {
        $project = self::project()->write(['vendor/composer/function-autoload' => 'in the way'])->install();
        self::assertStringContainsString('files stay eager: cannot write', $project->dumpOutput);
        self::assertSame(['10', ['one.php']], [$project->run('main.php'), $project->includedAtStart()]);
    }

    public function testNamesAndPathsStayData()
    {
        $names = ['it\'s "a" $b {$c} ?> <?php */.php', "ü'.die().'\$plan = [];.php"];
        $project = (new Sandbox(['autoload' => ['files' => $names]]))->write([
            $names[0] => "namespace N; function \xE9t\xE9() { return größe(); }",
            $names[1] => 'namespace N; function größe() { return 1; }',
            'main.php' => self::LOAD . "echo N\\\xE9t\xE9();",
        ]);
        $project->install()->assertAsEager(['main.php' => '1']);
        self::assertSame([], $project->includedAtStart());
    }

    public function testScanReplacesABootstrap()
    {
        $files = [
            'src/bootstrap.php'
                => 'foreach (["Str/reverse", "Str/join", "constants"] as $f) require __DIR__ . "/$f.php";',
            'src/Str/reverse.php' => 'namespace P\Str; function reverse() { return join([\P\X]); }',
            'src/Str/join.php' => 'namespace P\Str; function join($parts) { return "own$parts[0]"; }',
            'src/constants.php' => 'namespace P; const X = 1;',
            'src/Tool.php' => 'namespace P; class Tool {}',
            'tests/helper.php' => 'function never() {}',
        ];
        $project = self::project(['scan' => ['b/psl']])
            ->package('b/psl', $files, ['files' => ['src/bootstrap.php'], 'psr-4' => ['P\\' => 'src']])
            ->install()
            ->write(
                ['main.php' => self::LOAD . 'echo P\Str\reverse(), (int) function_exists("never"), P\Tool::class;'],
            );
        $project->assertAsEager(['main.php' => 'own10P\Tool']);
        self::assertSame([], $project->includedAtStart());
        self::assertSame('skipped', $project->status()['bootstrap.php']['loading']);

        $project->write(['vendor/b/psl/src/Str/added.php' => 'function added() {}']);
        touch("$project->root/vendor/b/psl/src/Str", time() + 3);
        self::assertSame(['bootstrap.php', 'reverse.php', 'join.php', 'constants.php'], $project->includedAtStart());
    }

    public function testACheckedPackageIsScannedWithNoSetting()
    {
        $project = self::project()->package('azjezz/psl', [
            'src/bootstrap.php' => 'require_once __DIR__ . "/Loader.php"; P\Loader::start();',
            'src/Loader.php' => 'namespace P; class Loader { static function start() { require __DIR__ . "/f.php"; } }',
            'src/f.php' => 'namespace P; function f() { return "f"; }',
        ], ['files' => ['src/bootstrap.php'], 'psr-4' => ['P\\' => 'src']])->install();
        $loading = function ($version) use ($project) {
            $installed = json_decode($project->read('vendor/composer/installed.json'), true);
            $position = array_search('azjezz/psl', array_column($installed['packages'], 'name'));
            $installed['packages'][$position]['version'] = $version;
            $installed['packages'][$position]['version_normalized'] = "$version.0";
            $project->write(['vendor/composer/installed.json' => json_encode($installed)])->composer('dump-autoload');
            return $project->includedAtStart() === [] ? 'lazy' : 'eager';
        };
        self::assertSame(['eager', 'eager', 'lazy', 'lazy'], array_map($loading, ['1.9.3', '3.1.0', '2.0.0', '3.0.2']));
        $project->assertPrints('1f', self::LOAD . 'echo (int) class_exists("P\Loader", false), P\f();');

        $project->composer('config', '--json', 'extra.function-autoload', '{"eager": ["azjezz/psl"]}');
        self::assertSame('eager', $loading('3.0.2'));
    }

    public function testEagerTakesPackagesPathsAndPatterns()
    {
        $project = self::project(['eager' => ['b/*', 'vendor/c/three/kept.php', 'no/such']])
            ->package('b/two', ['two.php' => 'function two() {}'])
            ->package('c/three', ['lazy.php' => 'function three() {}', 'kept.php' => 'function kept() {}'])
            ->install();
        self::assertSame(['two.php', 'kept.php'], $project->includedAtStart());
        self::assertStringContainsString('the setting eager names no/such, which matches no', $project->dumpOutput);
    }

    public function testMapAddsFoldersEvenWhereNoPackageHasFiles()
    {
        $project = (new Sandbox(['extra' => ['function-autoload' => ['map' => ['functions']]]]))->write([
            'functions/deep/greet.php' => 'namespace App; function greet() { return "hello"; }',
            'functions/noisy.php' => 'echo "noise "; function noisy() {}',
            'functions/script.php' => 'echo "never";',
            'main.php' => self::LOAD . 'echo App\greet();',
        ])->install();
        self::assertSame(['noise hello', ['noisy.php']], [$project->run('main.php'), $project->includedAtStart()]);
        self::assertSame('noise hello', $project->run('main.php', withExtension: false));
        self::assertStringNotContainsString('greet.php', $project->read('composer.json'));
    }

    public function testTheNativeClassmapIsOptInAndFollowsComposersLoader()
    {
        $main = self::LOAD . 'echo Plain::IS, (int) class_exists("Stub");';
        $project = self::project(['classmap' => true], ['autoload' => ['classmap' => ['src']]])->write([
            'src/Plain.php' => 'class Plain { const IS = "plain"; }',
            'src/Stub.php' => 'if (PHP_VERSION_ID < 70000) { class Stub {} }',
            'Other.php' => 'class Plain { const IS = "other"; }',
        ])->install();
        self::assertSame('Sclassmap', $project->fields()[0]);
        $project
            ->assertPrints('plain0', $main)
            ->assertPrints('plain0', 'function_exists("autoload_set_classmap") && autoload_set_classmap([]);' . $main)
            ->assertPrints('other0', '(require "vendor/autoload.php")->addClassMap(["Plain" => "Other.php"]);' . $main);
        $project->composer('config', '--unset', 'extra.function-autoload');
        $project->composer('dump-autoload');
        self::assertNotContains('Sclassmap', $project->fields());
    }

    public function testBadSettingsAreNamedAndLeaveAnEagerAutoloader()
    {
        $project = self::project()->install();
        $cases = [
            '{"lazy": []}' => '.lazy is not a setting',
            '{"eager": "a/one"}' => '.eager must be a list of non-empty strings',
            '{"classmap": "yes"}' => '.classmap must be true or false',
            '{"map": ["absent"]}' => '.map names absent, which is not a folder',
            '["a/one"]' => ' must be an object',
        ];
        foreach ($cases as $settings => $message) {
            $project->composer('config', '--json', 'extra.function-autoload', $settings);
            [$status, $output] = $project->tryComposer('dump-autoload');
            self::assertNotSame(0, $status);
            self::assertStringContainsString("extra.function-autoload$message", $output);
            self::assertSame('10', $project->run('main.php'));
        }
    }
}
