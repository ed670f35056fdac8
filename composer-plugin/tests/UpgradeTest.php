<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** A vendor folder that an earlier release generated. The fixture is that release's output, and never changes. */
final class UpgradeTest extends TestCase
{
    private static function dumpedInFormat1()
    {
        $contest = ['f.php' => 'if (PHP_OS === "Linux" && !function_exists("f")) { function f() { return "f"; } }'];
        $project = (new Sandbox())
            ->package('a/one', [
                'one.php' => 'namespace A; const ONE = 1; class K {} function join() { return ONE; }',
                'src/User.php' => 'namespace A; class User { function run() { return join(); } }',
            ], ['files' => ['one.php'], 'psr-4' => ['A\\' => 'src']])
            ->package('b/one', $contest)
            ->package('c/two', $contest)
            ->package('d/effect', ['effect.php' => 'echo "effect ";'])
            ->write(['main.php' => 'require "vendor/autoload.php"; echo (new A\User())->run(), f(), A\K::class;'])
            ->install('--no-plugins');
        mkdir($folder = "$project->root/vendor/composer/function-autoload");
        foreach (json_decode(file_get_contents(__DIR__ . '/fixtures/format-1.json'), true) as $name => $content) {
            file_put_contents("$folder/$name", $content);
        }
        $call = '$1(require __DIR__ . \'/function-autoload/bootstrap.php\')($2);';
        $real = file_get_contents("$folder/../autoload_real.php");
        file_put_contents("$folder/../autoload_real.php", preg_replace('/(\$filesToLoad = )(.*);/', $call, $real));
        return $project;
    }

    public function testItStillRunsLazilyAndCanBeDumpedAgain()
    {
        $project = self::dumpedInFormat1();
        self::assertSame(['effect.php'], $project->includedAtStart());
        self::assertSame('lazy', $project->status()['one.php']['loading']);
        $project->assertAsEager(['main.php' => 'effect 1fA\K']);
        $project->composer('dump-autoload');
        self::assertSame(['effect 1fA\K', ['effect.php']], [$project->run('main.php'), $project->includedAtStart()]);
    }

    public function testThePluginCanBeRemovedFromIt()
    {
        $project = self::dumpedInFormat1();
        $project->composer('remove', '--no-update', 'function-autoload/composer-plugin');
        $project->composer('update', '--no-autoloader');
        self::assertSame('effect 1fA\K', $project->run('main.php'));
        self::assertDirectoryDoesNotExist("$project->root/vendor/composer/function-autoload");
    }
}
