<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** Composer's options, the settings, and the generated files. */
final class DumpTest extends TestCase
{
    private const LOAD = 'require "vendor/autoload.php";';
    private const COPY = 'autoload_static_lazy.php';

    private static function project($settings = [], $manifest = [])
    {
        return (new Sandbox(['extra' => ['function-autoload' => $settings]] + $manifest))
            ->package('a/one', ['one.php' => 'const ONE = 1; function one() { return ONE; }'])
            ->write(['main.php' => self::LOAD . 'echo one(), (int) function_exists("dev");']);
    }

    private static function generated($project)
    {
        $files = glob("$project->root/vendor/composer/{function-autoload/*,autoload_real.php,*_lazy.php}", GLOB_BRACE);
        return array_combine(array_map(basename(...), $files), array_map(file_get_contents(...), $files));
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
        self::assertFileDoesNotExist("$project->root/vendor/composer/" . self::COPY);
    }

    public function testComposersListIsNotCompiledUnlessItIsNeededOrHasBeenEdited()
    {
        $project = self::project()->package('b/two', ['two.php' => 'function two() {}'])->install();
        $script = ['-r', self::LOAD . 'echo one(), basename(implode(preg_grep("/_static/", get_included_files())));'];
        self::assertSame('1' . self::COPY, $project->run($script));
        self::assertSame('1autoload_static.php', $project->run($script, withExtension: false));
        self::assertSame('1autoload_static.php', $project->run($script, Sandbox::opcache()));

        $afterAnother = '$GLOBALS["__composer_autoload_files"]["other"] = true;' . self::LOAD;
        self::assertSame('1', $project->run(['-r', $afterAnother . 'echo (int) function_exists("two", false);']));

        $project->write(['Added.php' => 'class Added {}']);
        $static = "$project->root/vendor/composer/autoload_static.php";
        $entry = "\$classMap = array ('Added' => __DIR__ . '/../../Added.php',";
        file_put_contents($static, str_replace('$classMap = array (', $entry, file_get_contents($static)));
        self::assertSame('Added', $project->run(['-r', self::LOAD . 'echo get_class(new Added());']));
    }

    public function testGeneratedFilesAreReproducibleAndLeaveNothingStale()
    {
        $contest = ['f.php' => 'if (PHP_OS === "Linux" && !function_exists("f")) { function f() {} }'];
        $make = fn () => self::project()->package('b/one', $contest)->package('c/two', $contest)->install();
        [$first, $second] = [$make(), $make()];
        self::assertSame(self::generated($first), self::generated($second));
        self::assertCount(1, preg_grep('/^unit-/', array_keys(self::generated($first))));
        self::assertStringContainsString('Format 1.', self::generated($first)['bootstrap.php']);

        $inode = fileinode($bootstrap = "$first->root/vendor/composer/function-autoload/bootstrap.php");
        $first->composer('remove', 'c/two');
        clearstatcache();
        $names = preg_replace('/-\w+/', '', array_keys(self::generated($first)));
        self::assertSame(
            ['bootstrap.php', 'plan.data.php', 'plan.php', 'status.json', 'autoload_real.php', self::COPY],
            $names,
        );
        self::assertNotSame($inode, fileinode($bootstrap), 'a new file takes the place of the old one');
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
    }

    public function testTheNativeClassmapIsOptIn()
    {
        $main = self::LOAD . 'echo get_class(new Plain()), (int) class_exists("Stub");';
        $project = self::project(['classmap' => true], ['autoload' => ['classmap' => ['src']]])->write([
            'src/Plain.php' => 'class Plain {}',
            'src/Stub.php' => 'if (PHP_VERSION_ID < 70000) { class Stub {} }',
            'main.php' => $main,
            'taken.php' => 'function_exists("autoload_set_classmap") && autoload_set_classmap([]);' . $main,
        ])->install();
        $keys = [
            '-r',
            self::LOAD . 'echo implode(",", preg_grep("/^(plain|stub)$/", array_keys(autoload_get_classmap())));',
        ];
        self::assertSame('plain', $project->run($keys));
        $project->assertAsEager(['main.php' => 'Plain0', 'taken.php' => 'Plain0']);
        $project->composer('config', '--unset', 'extra.function-autoload');
        $project->composer('dump-autoload');
        self::assertSame('', $project->run($keys));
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

    public function testTheStatusCommand()
    {
        $project = self::project()->package('b/odd', [
            'loop.php' => "\nforeach ([] as \$file) { require \$file; }",
            'guard.php' => 'if (!function_exists("foreign")) { function own() {} }',
            'broken.php' => "function a() {}\nfunction <info>",
        ])->install();
        $status = $project->status();
        self::assertSame(['lazy', 1, 1, null], array_values(array_intersect_key(
            $status['one.php'],
            array_flip(['loading', 'functions', 'constants', 'reason']),
        )));
        self::assertSame('vendor/b/odd/loop.php:3', $status['loop.php']['where']);
        self::assertStringStartsWith('asks whether foreign() exists', $status['guard.php']['reason']);
        self::assertStringStartsWith('does not parse', $status['broken.php']['reason']);

        $table = $project->composer('function-autoload:status');
        self::assertMatchesRegularExpression('~loop.php +\| eager +\| runs `foreach` +\| "scan": \["b/odd"\]~', $table);
        self::assertMatchesRegularExpression('~one.php +\| lazy +\| +\| "eager": \["vendor/a/one/one.php"\]~', $table);
        self::assertStringContainsString('The function_autoload extension is not loaded', $table);
        self::assertSame(1, $project->tryComposer('function-autoload:status', '--format=xml')[0]);

        $project->composer('dump-autoload', '--no-plugins');
        self::assertStringContainsString(
            'Run composer dump-autoload',
            $project->tryComposer('function-autoload:status')[1],
        );
    }
}
