<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** Two vendor folders in one process. */
final class VendorsTest extends TestCase
{
    private const LOAD = Sandbox::LOAD;

    private static $own;
    private static $other;
    private static $loadOther;

    private static function helper($name, $result)
    {
        return "if (!function_exists('$name')) { function $name() { return '$result'; } }";
    }

    public static function setUpBeforeClass(): void
    {
        // Each has its own version of c/text, whose listed files have the same identifier.
        $text = ['files' => ['text.php'], 'psr-4' => ['Text\\' => 'src']];
        $trim = 'namespace Text; function trim() { return "own trim"; }';
        self::$other = (new Sandbox(suffix: 'Other'))
            ->package('a/shared', ['f.php' => 'namespace Scoped; function shared() { return "scoped"; }'])
            ->package('c/text', [
                'text.php' => $trim,
                'src/Result.php' => 'namespace Text; class Result { const VERSION = 2; }',
                'src/Added.php' => 'namespace Text; class Added { static function run() { return trim(""); } }',
            ], $text)
            ->package('z/other', ['g.php' => self::helper('env', 'other') . self::helper('other', 'other')])
            ->package('z/unrelated', ['unrelated.php' => 'function unrelated() {}'])
            ->install();
        self::$loadOther = 'require "' . self::$other->root . '/vendor/autoload.php";';
        self::$own = (new Sandbox())
            ->package('a/shared', ['f.php' => 'function shared() {}'])
            ->package('b/nested', ['nested.php' => "if (defined('NESTED')) { " . self::$loadOther . ' }'])
            ->package('c/text', ['text.php' => "$trim class Result { const VERSION = 1; }"], $text)
            ->package('d/own', ['h.php' => self::helper('env', 'own'), 'alone.php' => 'function alone() {}'])
            ->install();
    }

    public static function tearDownAfterClass(): void
    {
        self::$own = self::$other = null;
    }

    public function testWhereTheyOverlapTheFirstWins()
    {
        $use = 'echo other(), env(), (int) function_exists("shared"), (int) function_exists("Scoped\shared");';
        self::$own
            ->assertPrints('otherown10', self::LOAD . self::$loadOther . $use)
            ->assertPrints('otherother01', self::$loadOther . self::LOAD . $use)
            ->assertPrints('otherother10', 'const NESTED = 1;' . self::LOAD . $use);
    }

    public function testAClassOfTheFirstsFileBeatsTheSecondsLoader()
    {
        self::$own->assertPrints('1', self::LOAD . self::$loadOther . 'echo Text\Result::VERSION;');
    }

    public function testTheSecondsCodeFindsTheFirstsFunction()
    {
        self::$own->assertPrints('own trim', self::LOAD . self::$loadOther . 'echo Text\Added::run();');
    }

    public function testEachKeepsItsGain()
    {
        $list = 'echo implode(array_map("basename", preg_grep("/(alone|unrelated).php/", get_included_files())));';
        $run = fn ($code) => self::$own->write(['gain.php' => $code . $list])->run('gain.php');
        self::assertSame(['', ''], [$run(self::LOAD . self::$loadOther), $run(self::$loadOther . self::LOAD)]);

        $stock = self::$other->copy();
        Sandbox::execute(['rm', '-r', "$stock->root/vendor/composer/function-autoload"]);
        self::assertSame('unrelated.php', $run("require '$stock->root/vendor/autoload.php';" . self::LOAD));
    }
}
