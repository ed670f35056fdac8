<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** The files that a dump writes, and those that it leaves alone. */
final class IndexTest extends TestCase
{
    private static function install()
    {
        return (new Sandbox(['extra' => ['function-autoload' => ['scan' => ['c/scanned']]]]))
            ->package('a/one', [
                'lib/one.php' => 'namespace A; const ONE = BASE; class K {} require __DIR__ . "/../src/more.php";',
                'src/more.php' => 'defined("BASE") || define("BASE", true); if (function_exists("mb_ord")) { }',
            ])
            ->package('b/effect', ['effect.php' => 'setup();'])
            ->package('c/scanned', [
                'first.php' => 'foreach (glob(__DIR__ . "/src/*") as $file) { require_once $file; }',
                'second.php' => '',
                'src/noisy.php' => 'echo 1; function noisy() {}',
                'src/quiet.php' => 'function quiet() {}',
            ], ['files' => ['first.php', 'second.php'], 'classmap' => ['src']])
            ->install();
    }

    private static function project()
    {
        static $project;
        return ($project ??= self::install())->copy();
    }

    /** Of each generated file: all that a write, a rename or a change of mode would alter. */
    private static function traces($project)
    {
        $paths = glob("$project->root/vendor/{autoload.php,composer/{autoload_*,function-autoload{,/*}}}", GLOB_BRACE);
        return Sandbox::execute(['stat', '--format=%n %i %a %y %z', ...$paths])[1];
    }

    public function testTheFieldsAndTheStamp()
    {
        $project = self::project();
        $stamp = 0;
        $watch = function ($path, $way) use ($project, &$stamp) {
            $stamp = ($stamp * 31 + filemtime($path = "$project->root/vendor/$path")) % 499999993;
            return is_dir($path)
                ? 'D' . hash('xxh64', "noisy.php\nquiet.php\n") . " $way"
                : 'F' . filesize($path) . ' ' . hash_file('xxh64', $path) . " $way";
        };
        $scanned = fn ($name, $way = null) => $watch("c/scanned/$name", $way ?? $name);
        $expected = [
            'E' . md5('a/one:lib/one.php'),
            'U',
            $watch('a/one/lib/one.php', ''),
            $watch('a/one/src/more.php', '../src/more.php'),
            ...['Ca\ONE', 'ka\k', 'cBASE', 'fmb_ord', 'ca\BASE'],
            'E' . md5('b/effect:effect.php'),
            'Rcalls setup() (vendor/b/effect/effect.php:2)',
            'E' . md5('c/scanned:first.php'),
            ...[$scanned('first.php', ''), $scanned('second.php'), $scanned('src')],
            ...['Isrc/noisy.php', $scanned('src/noisy.php'), 'fnoisy'],
            ...['Usrc/quiet.php', $scanned('src/quiet.php'), 'fquiet'],
            'E' . md5('c/scanned:second.php'),
            ...[$scanned('first.php'), $scanned('second.php', ''), $scanned('src')],
            ...[$scanned('src/noisy.php'), $scanned('src/quiet.php')],
        ];
        self::assertSame($expected, $project->fields());

        $fields = implode("\0", $expected) . "\0";
        $head = "<?php __halt_compiler();function-autoload index 2\0" . hash('xxh64', $fields);
        self::assertSame("$head\0$fields", $project->read(Sandbox::INDEX));
        self::assertSame(500000000 + $stamp, filemtime("$project->root/" . Sandbox::INDEX));
    }

    public function testTheyAreReproducibleAndComposersOwnAreStock()
    {
        $contents = function ($project) {
            $paths = glob("$project->root/vendor/composer/{*.php,function-autoload/*}", GLOB_BRACE);
            $paths = preg_grep('/installed.php$/', $paths, PREG_GREP_INVERT);
            return array_combine(array_map(basename(...), $paths), array_map(file_get_contents(...), $paths));
        };
        $project = self::project();
        self::assertSame($contents(self::install()), $withPlugin = $contents($project));
        $project->composer('dump-autoload', '--no-plugins');
        self::assertSame($withPlugin, $contents($project));
    }

    public function testADumpThatChangesNothingTouchesNothing()
    {
        $project = self::project();
        $before = self::traces($project);
        $project->composer('dump-autoload');
        self::assertSame($before, self::traces($project));
    }

    public function testNewTimesOnlyRenewTheStampAndNewContentReplacesTheFile()
    {
        $project = self::project();
        $index = "$project->root/" . Sandbox::INDEX;
        $dump = function () use ($project, $index) {
            $project->composer('dump-autoload');
            clearstatcache();
            return stat($index);
        };
        chmod($index, 0604);
        $before = stat($index);
        touch("$project->root/vendor/a/one/src/more.php", 1000);
        $touched = $dump();
        self::assertSame($before['ino'], $touched['ino']);
        self::assertNotSame($before['mtime'], $touched['mtime']);

        [$reader, $content] = [fopen($index, 'r'), $project->read(Sandbox::INDEX)];
        $project->edit('vendor/a/one/lib/one.php', 'ONE', 'TWO');
        self::assertSame(0604, $dump()['mode'] & 0777);
        self::assertContains('Ca\TWO', $project->fields());
        self::assertSame($content, stream_get_contents($reader));
        self::assertSame(['.', '..', 'index.php', 'status.json'], scandir(dirname($index)));
    }

    public function testNewFilesHaveTheModesOfComposersWhateverTheUmask()
    {
        $project = self::project();
        $folder = "$project->root/vendor/composer/function-autoload";
        Sandbox::execute(['rm', '-r', $folder]);
        chmod(dirname($folder), 0775);
        chmod(dirname($folder) . '/autoload_real.php', 0664);
        $umask = umask(077);
        try {
            $project->composer('dump-autoload');
        } finally {
            umask($umask);
        }
        $mode = fn ($name) => decoct(fileperms("$folder/$name") & 0777);
        self::assertSame(['775', '664', '664'], array_map($mode, ['.', 'index.php', 'status.json']));
    }
}
