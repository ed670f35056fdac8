<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** `composer function-autoload:status`. */
final class StatusTest extends TestCase
{
    private static function project()
    {
        static $project;
        $project ??= (new Sandbox(['extra' => ['function-autoload' => ['scan' => ['c/scanned']]]]))
            ->package('a/one', [
                'one.php' => 'const ONE = 1; function one() {}',
                'outer.php' => 'require __DIR__ . "/src/inner.php";',
                'src/inner.php' => 'function inner() {}',
            ])
            ->package('b/odd', [
                'loop.php' => "\nforeach ([] as \$file) { require \$file; }",
                'static.php' => 'Framework::boot();',
                'guard.php' => 'if (!function_exists("foreign")) { function own() {} }',
                'broken.php' => "function a() {}\nfunction <info>",
            ])
            ->package('c/scanned', [
                'start.php' => 'foreach (glob(__DIR__ . "/src/*") as $file) { require $file; }',
                'src/found.php' => 'function found() {}',
            ], ['files' => ['start.php'], 'classmap' => ['src']])
            ->install();
        return $project->copy();
    }

    private static function changed($project)
    {
        return array_keys(array_filter($project->status(), fn ($row) => $row['changed']));
    }

    public function testJson()
    {
        $status = self::project()->status();
        self::assertSame([
            'package' => 'a/one',
            'file' => 'vendor/a/one/one.php',
            'loading' => 'lazy',
            'functions' => 1,
            'constants' => 1,
            'classes' => 0,
            'reason' => null,
            'where' => null,
            'setting' => '"eager": ["vendor/a/one/one.php"]',
            'changed' => false,
        ], $status['one.php']);
        self::assertSame('vendor/b/odd/loop.php:3', $status['loop.php']['where']);
        self::assertSame(['eager', null], [$status['static.php']['loading'], $status['static.php']['setting']]);
        self::assertStringStartsWith('asks whether foreign() exists', $status['guard.php']['reason']);
        self::assertStringStartsWith('does not parse', $status['broken.php']['reason']);
        self::assertSame(['skipped', 'lazy'], [$status['start.php']['loading'], $status['found.php']['loading']]);
        self::assertNotContains(true, array_column($status, 'changed'));
    }

    public function testTheTable()
    {
        $project = self::project();
        $table = $project->composer('function-autoload:status');
        self::assertMatchesRegularExpression('~loop.php +\| eager +\| runs `foreach` +\| "scan": \["b/odd"\]~', $table);
        self::assertMatchesRegularExpression('~2 files +\| lazy +\| +\| "eager": \["a/one"\]~', $table);
        self::assertStringContainsString('3 of 7 files are lazy', $table);
        self::assertStringContainsString('The function_autoload extension is not loaded', $table);
        self::assertStringNotContainsString('changed', $table);
        self::assertSame(1, $project->tryComposer('function-autoload:status', '--format=xml')[0]);
    }

    public function testWhatHasChangedSinceTheDump()
    {
        $project = self::project()
            ->edit('vendor/a/one/src/inner.php', 'inner', 'INNER')
            ->edit('vendor/b/odd/static.php', 'boot', 'start')
            ->write(['vendor/c/scanned/src/new.php' => '', 'added.php' => ''])
            ->edit('vendor/composer/autoload_files.php', 'array(', 'array("added" => $baseDir . "/added.php",');
        self::assertSame(['added.php', 'outer.php', 'static.php', 'start.php'], self::changed($project));
        $table = $project->composer('function-autoload:status');
        self::assertMatchesRegularExpression('~outer.php +\| lazy, changed~', $table);
        self::assertMatchesRegularExpression('~added.php +\| eager, changed +\| is not in the index~', $table);

        $project->composer('dump-autoload');
        self::assertSame([], self::changed($project));
    }

    public function testTheCommandsTurnOnTheRest()
    {
        $project = self::project();
        [$off, $commands] = $project->features();
        self::assertSame([
            'native_classes' => 'the last dump was not optimised',
            'classmap' => 'it is not set',
            'builtins' => 'it is not set',
        ], $off);
        $text = $project->composer('function-autoload:status');
        self::assertMatchesRegularExpression('~^Lazy files +off: the extension is not loaded~m', $text);
        self::assertStringContainsString(implode("\n  ", $commands), $text);

        [$off, $rest] = $project->follow(array_slice($commands, 0, -1))->features();
        self::assertSame('it was set after the last dump', $off['classmap']);
        self::assertSame(['composer dump-autoload --optimize --no-dev'], $rest);

        [$off, $rest] = $project->follow(['composer config --json extra.function-autoload.builtins true'])->features();
        self::assertSame('it was set after the last dump', $off['builtins']);
        self::assertSame(['composer dump-autoload --optimize'], $rest);

        self::assertSame([[], []], $project->follow($commands)->features());
        self::assertSame(['Sclassmap', 'Sbuiltins'], array_values(preg_grep('/^S/', $project->fields())));
        self::assertSame('skipped', $project->status()['start.php']['loading']);
        self::assertStringNotContainsString('To turn on', $project->composer('function-autoload:status'));
    }

    public function testNoDevAfterADevDump()
    {
        $settings = ['classmap' => true, 'builtins' => 'no-dev'];
        $manifest = ['extra' => ['function-autoload' => $settings], 'scripts' => ['post-autoload-dump' => 'true']];
        $project = (new Sandbox($manifest))->install('--classmap-authoritative', '--apcu-autoloader');
        [$off, $commands] = $project->features();
        self::assertSame(['builtins' => 'it is "no-dev", and the last dump was a dev one'], $off);
        self::assertSame(['composer dump-autoload --classmap-authoritative --apcu --no-dev'], $commands);
        self::assertSame([[], []], $project->follow($commands)->features());

        // The event alone is no dump.
        $project->composer('run-script', 'post-autoload-dump');
        self::assertSame([[], []], $project->features());

        [$off, $commands] = $project->features('function_autoload.composer=0');
        self::assertSame(array_fill(0, 4, 'function_autoload.composer is off in this PHP'), array_values($off));
        self::assertSame([], $commands);
    }

    public function testWrongSettingsAreOnlyAWarning()
    {
        $text = self::project()->edit('composer.json', '"scan"', '"scam"')->composer('function-autoload:status');
        self::assertStringContainsString('extra.function-autoload.scam is not a setting', $text);
        self::assertStringContainsString('3 of 7 files are lazy', $text);
    }

    public function testADamagedIndex()
    {
        $project = self::project()->edit(Sandbox::INDEX, 'fone', 'fOne');
        [$status, $output] = $project->tryComposer('function-autoload:status');
        self::assertSame(1, $status);
        self::assertStringContainsString('Run composer dump-autoload', $output);
    }
}
