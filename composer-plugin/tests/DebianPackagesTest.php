<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** Real libraries, from Debian. They come without a composer.json, so each gets one here. */
final class DebianPackagesTest extends TestCase
{
    /** Package => its function files, and the folders under /usr/share/php that it needs. */
    private const PACKAGES = [
        'amphp/amp' => [['Amp/functions.php', 'Amp/Internal/functions.php'], ['Amp']],
        'guzzlehttp/guzzle' => [
            ['GuzzleHttp/Promise/functions_include.php', 'GuzzleHttp/functions_include.php'],
            ['GuzzleHttp'],
        ],
        'hamcrest/hamcrest-php' => [['Hamcrest.php'], ['Hamcrest', 'Hamcrest.php']],
        'laravel/framework' => [
            [
                'Illuminate/Collections/helpers.php',
                'Illuminate/Events/functions.php',
                'Illuminate/Foundation/helpers.php',
                'Illuminate/Support/helpers.php',
            ],
            ['Illuminate', 'Psr/Container'],
        ],
        'php-mock/php-mock' => [[], ['phpmock/classes']],
        'phpunit/phpunit' => [
            ['PHPUnit/Framework/Assert/Functions.php'],
            ['PHPUnit', 'SebastianBergmann', 'PharIo', 'Doctrine/Instantiator'],
        ],
        'react/promise' => [['React/Promise/functions_include.php'], ['React/Promise']],
        'symfony/polyfill' => [
            ['Symfony/Polyfill/Mbstring/bootstrap.php', 'Symfony/Polyfill/Uuid/bootstrap.php'],
            ['Symfony/Polyfill/Mbstring', 'Symfony/Polyfill/Uuid'],
        ],
    ];

    private static $project;

    public static function setUpBeforeClass(): void
    {
        self::$project = $project = new Sandbox();
        foreach (self::PACKAGES as $name => [$files, $folders]) {
            $project->package($name, [], ['files' => $files, 'classmap' => ['.']]);
            Sandbox::execute(
                ['cp', '-rL', '--parents', ...$folders, "$project->root/../packages/$name"],
                '/usr/share/php',
            );
        }
        Sandbox::execute(['cp', '-r', __DIR__ . '/fixtures/debian/.', $project->root]);
        $project->install();
    }

    public static function tearDownAfterClass(): void
    {
        self::$project = null;
    }

    public function testEveryFileIsLazy()
    {
        self::assertStringContainsString('13 of 13 files are lazy', self::$project->dumpOutput);
        self::assertSame([], self::$project->includedAtStart());
    }

    public function testTheLibrariesGiveTheirEagerResults()
    {
        $expected = "amp 42\nguzzle 7 int(1)\nhamcrest matches\nlaravel [2,4] deep\nreact 3 laravel\n"
            . "polyfills 2 ÄB 1 1\nmock 1234\n";
        // The libraries are older than the newer PHPs.
        $settings = ['extension=iconv', 'error_reporting=' . (E_ALL & ~E_DEPRECATED)];
        self::$project->assertAsEager(['libraries.php' => $expected], $settings);
    }

    public function testEveryFunctionIsTheEagerOne()
    {
        $list = 'require "vendor/autoload.php"; echo implode("\n", get_defined_functions()["user"]);';
        $settings = ['error_reporting=' . (E_ALL & ~E_DEPRECATED)];
        $names = explode("\n", self::$project->run(['-r', $list], $settings, withExtension: false));
        self::assertGreaterThan(400, count($names));
        $origins = ['-r', 'require "vendor/autoload.php"; foreach (array_reverse(array_slice($argv, 1)) as $name) {
            echo $name, " ", (new ReflectionFunction($name))->getFileName(), "\n"; }', ...$names];
        self::assertSame(self::$project->run($origins, $settings, false), self::$project->run($origins, $settings));
    }

    public function testPhpunitRunsWithItsFunctionAssertions()
    {
        $extensions = array_map(fn ($name) => "extension=$name", ['dom', 'mbstring', 'xml', 'xmlwriter']);
        $settings = [...$extensions, 'error_reporting=' . (E_ALL & ~E_DEPRECATED)];
        $run = fn ($withExtension) => preg_replace('/^Time: .*/m', '', self::$project->run(
            ['phpunit.php', '--do-not-cache-result', 'Assertions.php'],
            $settings,
            $withExtension,
        ));
        self::assertStringContainsString('Tests: 2, Assertions: 3, Failures: 1.', $lazy = $run(true));
        self::assertSame($run(false), $lazy);
    }
}
