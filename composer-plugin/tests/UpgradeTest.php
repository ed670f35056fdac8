<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** A vendor folder that an earlier release generated. The fixtures are that release's output, and never change. */
final class UpgradeTest extends TestCase
{
    private const RESULT = 'effect 1fA\K';

    public function provideFixtures()
    {
        return [['format-1'], ['format-1-with-static-copy']];
    }

    private static function dumpedIn($fixture)
    {
        static $installed;
        $contest = ['f.php' => 'if (PHP_OS === "Linux" && !function_exists("f")) { function f() { return "f"; } }'];
        $installed ??= (new Sandbox())
            ->package('a/one', [
                'one.php' => 'namespace A; const ONE = 1; class K {} function join() { return ONE; }',
                'src/User.php' => 'namespace A; class User { function run() { return join(); } }',
            ], ['files' => ['one.php'], 'psr-4' => ['A\\' => 'src']])
            ->package('b/one', $contest)
            ->package('c/two', $contest)
            ->package('d/effect', ['effect.php' => 'echo "effect ";'])
            ->write(['main.php' => 'require "vendor/autoload.php"; echo (new A\User())->run(), f(), A\K::class;'])
            ->install('--no-plugins');
        $project = $installed->copy();
        $files = json_decode(file_get_contents(__DIR__ . "/fixtures/$fixture.json"), true);
        if (isset($files['autoload_real.php'])) {
            return $project->write($files, 'vendor/composer');
        }
        // This one has only the plugin's folder.
        $call = '$1(require __DIR__ . \'/function-autoload/bootstrap.php\')($2);';
        $real = preg_replace('/(\$filesToLoad = )(.*);/', $call, $project->read('vendor/composer/autoload_real.php'));
        return $project->write($files + ['../autoload_real.php' => $real], 'vendor/composer/function-autoload');
    }

    /** @dataProvider provideFixtures */
    public function testItStillRunsLazilyUntilTheNextDumpUpgradesIt($fixture)
    {
        $project = self::dumpedIn($fixture)->assertAsEager(['main.php' => self::RESULT]);
        self::assertSame(['effect.php'], $project->includedAtStart());
        $row = $project->status()['one.php'];
        self::assertSame(['lazy', false], [$row['loading'], $row['changed']]);

        $project->composer('dump-autoload');
        self::assertStringNotContainsString('function-autoload', $project->read('vendor/composer/autoload_real.php'));
        self::assertFileDoesNotExist("$project->root/vendor/composer/autoload_static_lazy.php");
        self::assertSame(['effect.php'], $project->assertAsEager(['main.php' => self::RESULT])->includedAtStart());
    }

    /** @dataProvider provideFixtures */
    public function testTheStatusSaysHowToTurnOnTheRest($fixture)
    {
        $project = self::dumpedIn($fixture);
        [$off, $commands] = $project->features();
        self::assertSame(['native_classes', 'classmap', 'builtins'], array_keys($off));
        self::assertSame('the last dump was in format 1', $off['native_classes']);

        $plan = basename(glob("$project->root/vendor/composer/*/plan-*.data.php")[0], '.data.php') . '.php';
        $map = "'classmap' => [\n'a\\\\user' => __DIR__ . '/../../a/one/src/User.php',\n]";
        $project->edit("vendor/composer/function-autoload/$plan", "'classmap' => []", $map);
        self::assertSame(['native_classes', 'builtins'], array_keys($project->features()[0]));

        self::assertSame([[], []], $project->follow($commands)->features());
    }

    public function testTheEventAloneLeavesItWorking()
    {
        $project = self::dumpedIn('format-1-with-static-copy');
        $project->composer('run-script', 'post-autoload-dump');
        self::assertSame(['effect.php'], $project->assertAsEager(['main.php' => self::RESULT])->includedAtStart());
    }

    public function testARunningProcessSurvivesTheUpgrade()
    {
        $project = self::dumpedIn('format-1-with-static-copy');
        $output = $project->runAcross(fn () => $project->composer('dump-autoload'), 'echo (new A\User())->run(), f();');
        self::assertSame('effect 1f', $output);
    }

    /** @dataProvider provideFixtures */
    public function testThePluginCanBeRemovedFromIt($fixture)
    {
        $project = self::dumpedIn($fixture);
        $project->composer('remove', '--no-update', 'function-autoload/composer-plugin');
        $project->composer('update', '--no-autoloader');
        self::assertSame(self::RESULT, $project->run('main.php'));
        self::assertDirectoryDoesNotExist("$project->root/vendor/composer/function-autoload");
        self::assertFileDoesNotExist("$project->root/vendor/composer/autoload_static_lazy.php");
    }
}
