<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** How the extension gets into Composer's loop, when it stays out, and what it says of that. */
final class LoopTest extends TestCase
{
    private const REAL = 'vendor/composer/autoload_real.php';
    private const MAIN = Sandbox::LOAD . 'echo one(), count($GLOBALS["__composer_autoload_files"]);';
    private const EAGER = ['one.php', 'effect.php'];

    private const FILES = '\Composer\Autoload\ComposerStaticInitTest::$files';
    private const BODY = '($fileIdentifier, $file) {
        if (empty($GLOBALS[\'__composer_autoload_files\'][$fileIdentifier])) {
            $GLOBALS[\'__composer_autoload_files\'][$fileIdentifier] = true;
            require $file;
        }
    }';

    private static function project()
    {
        static $project;
        $project ??= (new Sandbox())
            ->package('a/one', ['one.php' => 'function one() { return "one"; }'])
            ->package('b/effect', ['effect.php' => 'echo "effect ";'])
            ->install();
        return $project->copy();
    }

    /** Puts other code between the class loader's registration and the end of `getLoader()`. */
    private static function withLoop($loop, $after = '')
    {
        $project = self::project();
        $start = strstr($project->read(self::REAL), '$loader->register(true);', before_needle: true);
        return $project->write([self::REAL => "$start\$loader->register(true); $loop return \$loader; } } $after"]);
    }

    private static function log($project)
    {
        $project->write(['main.php' => self::MAIN])->run('main.php', ['function_autoload.log=1', 'error_log=log']);
        return is_file("$project->root/log") ? $project->read('log') : '';
    }

    public function provideShapes()
    {
        [$files, $body] = [self::FILES, self::BODY];
        $named = 'foreach ($includeFiles as $fileIdentifier => $file) { composerRequireTest($fileIdentifier, $file); }';
        $each = 'foreach ($filesToLoad as $fileIdentifier => $file)';
        return [
            '2.2' => [
                '$useStaticLoader = PHP_VERSION_ID >= 50600 && !defined(\'HHVM_VERSION\')
                    && (!function_exists(\'zend_loader_file_encoded\') || !zend_loader_file_encoded());
                if ($useStaticLoader) { $includeFiles = ' . ltrim($files, '\\') . '; }
                else { $includeFiles = require __DIR__ . \'/autoload_files.php\'; }' . $named,
                "function composerRequireTest$body",
            ],
            '2.3 and 2.4' => ["\$includeFiles = $files; $named", "function composerRequireTest$body"],
            '2.5.0' => [
                "\$filesToLoad = $files; \$requireFile = static function $body;
                $each { (\$requireFile)(\$fileIdentifier, \$file); }",
            ],
            'later' => [
                "\$filesToLoad = $files; \$requireFile = \Closure::bind(static function $body, null, null);
                $each { \$requireFile(\$fileIdentifier, \$file); }",
            ],
        ];
    }

    /** @dataProvider provideShapes */
    public function testEachComposersLoop($loop, $after = '')
    {
        $project = self::withLoop($loop, $after)->assertPrints('effect one2', self::MAIN);
        self::assertSame(['effect.php'], $project->includedAtStart());
    }

    public function provideUnknownShapes()
    {
        $loop = '$filesToLoad = ' . self::FILES . '; $requireFile = static function ' . self::BODY . ';
            foreach ($filesToLoad as $fileIdentifier => $file) { $requireFile($fileIdentifier, $file); }';
        return [
            'another loop' => ['foreach (' . self::FILES . ' as $path) { echo "+"; require $path; }'],
            'more in the loop' => [str_replace('{ $requireFile(', '{ echo "+"; $requireFile(', $loop)],
            'more in the function' => [str_replace('require $file', 'echo "+"; require $file', $loop)],
        ];
    }

    /** @dataProvider provideUnknownShapes */
    public function testAnUnknownLoopIsLeftAlone($loop)
    {
        $project = self::withLoop($loop)->assertPrints('++effect one', Sandbox::LOAD . 'echo one();');
        self::assertSame(self::EAGER, $project->includedAtStart());
        self::assertStringContainsString('vendor', self::log($project));
    }

    public function provideBadIndexes()
    {
        return [
            'missing' => [fn () => null],
            'empty' => [fn () => ''],
            'cut short' => [fn ($index) => substr($index, 0, -9)],
            'altered' => [fn ($index) => str_replace("\0fone\0", "\0ftwo\0", $index)],
            'newer' => [fn ($index) => str_replace('index 2', 'index 3', $index)],
        ];
    }

    /** @dataProvider provideBadIndexes */
    public function testAnIndexThatCannotBeUsed($spoil)
    {
        $project = self::project();
        [$path, $content] = ["$project->root/" . Sandbox::INDEX, $spoil($project->read(Sandbox::INDEX))];
        $stamp = filemtime($path);
        $content === null ? unlink($path) : file_put_contents($path, $content) + touch($path, $stamp);
        self::assertSame(self::EAGER, $project->assertPrints('effect one2', self::MAIN)->includedAtStart());
        self::assertStringContainsString('index', self::log($project));
    }

    public function testTheSettingTurnsItOff()
    {
        $project = self::project();
        $code = Sandbox::LOAD . 'echo count(preg_grep("/one.php/", get_included_files()));';
        $project
            ->assertPrints('effect 1', $code, ['function_autoload.composer=0'])
            ->assertPrints('effect 1', 'ini_set("function_autoload.composer", "0");' . $code);
        $project->write(['on.php' => 'ini_set("function_autoload.composer", "1");' . $code]);
        self::assertSame('effect 0', $project->run('on.php', ['function_autoload.composer=0']));
    }

    public function testTheLogSaysWhyAFileIsEager()
    {
        $project = self::project();
        self::assertStringContainsString('runs `echo` (vendor/b/effect/effect.php:2)', self::log($project));
        self::assertDoesNotMatchRegularExpression('/changed/', self::log($project));

        $project->edit('vendor/a/one/one.php', '"one"', '"uno"');
        self::assertMatchesRegularExpression('/one\.php.*changed|changed.*one\.php/', self::log($project));

        $project->write(['added.php' => ''])
            ->edit('vendor/composer/autoload_static.php', '$files = array (', '$files = array ("x" => "added.php",');
        self::assertMatchesRegularExpression('/added\.php.*index|index.*added\.php/', self::log($project));
    }
}
