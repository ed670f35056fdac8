<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\TestCase;

/** What people do to a project after the dump. None of it needs another. */
final class FreshnessTest extends TestCase
{
    private const LOAD = Sandbox::LOAD;
    private const GUARDED = 'if (!function_exists("env")) { function env() { return __FILE__; } }';

    private static function project($option = '-a')
    {
        static $project;
        $project ??= (new Sandbox(['autoload' => ['files' => ['own.php']]]))
            ->package('a/copied', [
                'outer.php' => 'require __DIR__ . "/src/inner.php";',
                'src/inner.php' => 'function inner() { return "inner"; }',
                'env.php' => self::GUARDED,
            ])
            ->package('b/linked', ['linked.php' => 'function linked() {}' . self::GUARDED], isLinked: true)
            ->write(['own.php' => 'function own_a() {}'])
            ->install();
        return $project->copy($option);
    }

    /**
     * @testWith ["own.php", ["own.php"]]
     *           ["../packages/b/linked/linked.php", ["linked.php"]]
     *           ["vendor/a/copied/src/inner.php", ["outer.php", "inner.php"]]
     */
    public function testAnEditedFileIsEager($file, $included)
    {
        $project = self::project()->edit($file, '<?php', '<?php function added() { return "added"; } echo "ran ";');
        $project->assertPrints('ran added', self::LOAD . 'echo added();');
        // The linked file's guard asks for the first declaration of env().
        self::assertSame($included, array_values(array_diff($project->includedAtStart(), ['env.php'])));
    }

    /**
     * @testWith ["-a"]
     *           ["-R"]
     */
    public function testACopyKeepsItsGainAndItsEdits($option)
    {
        $project = self::project($option);
        self::assertSame([], $project->includedAtStart());

        $copy = $project->edit('own.php', 'own_a', 'own_b')->copy($option);
        $copy->assertPrints('01', self::LOAD . 'echo +function_exists("own_a"), +function_exists("own_b");');
        self::assertSame(['own.php'], $copy->includedAtStart());
    }

    public function testAPackageThatIsMovedAlongWithComposersList()
    {
        $project = self::project();
        rename("$project->root/vendor/a/copied", "$project->root/bundled");
        $project->edit('vendor/composer/autoload_static.php', '/a/copied/', '/../bundled/');
        $project->assertPrints('innerbundled', self::LOAD . 'echo inner(), basename(dirname(env()));');
        self::assertSame([], $project->includedAtStart());
    }

    public function testAListThatIsEditedWithNoDump()
    {
        $project = self::project()
            ->write(['first.php' => self::GUARDED])
            ->edit('vendor/composer/autoload_static.php', '$files = array (', '$files = array ("x" => "first.php",');
        $project->assertPrints('first.php', self::LOAD . 'linked(); echo basename(env());');
        self::assertSame(['first.php'], $project->includedAtStart());
    }

    public function testARunningProcessSurvivesADump()
    {
        $project = self::project();
        $add = fn () => $project->package('a/added', ['added.php' => self::GUARDED])->install();
        self::assertSame('env.php', $project->runAcross($add, 'linked(); echo basename(env());'));
    }

    public function provideServers()
    {
        $noTimestamps = ['opcache.validate_timestamps=0'];
        return [
            'timestamps' => [['opcache.revalidate_freq=0'], ''],
            'reset' => [$noTimestamps, 'opcache_reset();'],
            'invalidate' => [$noTimestamps, 'opcache_invalidate(__DIR__ . "/own.php", true);'],
        ];
    }

    /** @dataProvider provideServers */
    public function testAServerNoticesAnEditWhenOpcacheDoes($settings, $refresh)
    {
        // The third request edits the file. Each says what exists, and then whether the other files are still lazy.
        $script = self::LOAD . '
            file_put_contents(__DIR__ . "/count", ".", FILE_APPEND);
            echo +function_exists("own_b"), count(preg_grep("/inner/", get_included_files())), " ";
            if (filesize(__DIR__ . "/count") === 3) {
                file_put_contents(__DIR__ . "/own.php", "<?php function own_b() {}");
                touch(__DIR__ . "/own.php", time() - 50);
                ' . $refresh . '
            }';
        foreach ([false, true] as $withExtension) {
            $project = self::project()->write(['page.php' => $script]);
            $server = Sandbox::php([...Sandbox::opcache(), ...$settings], $withExtension, 'php-cgi');
            $output = Sandbox::execute([...$server, '-q', '-T5', 'page.php'], $project->root)[1];
            preg_match_all('/(?<![.\d])[01]{2}(?= )/', $output, $replies);
            $expected = $withExtension ? '00 00 00 10 10' : '01 01 01 11 11';
            self::assertSame($expected, implode(' ', $replies[0]), $output);
        }
    }
}
