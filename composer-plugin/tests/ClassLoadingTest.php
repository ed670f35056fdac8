<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Tests\Generator\Server;
use PHPUnit\Framework\TestCase;

/** The classes of Composer's classmap load natively, and only a backtrace can tell. */
final class ClassLoadingTest extends TestCase
{
    private const JIT = [
        'opcache.jit=tracing', 'opcache.jit_buffer_size=8M', 'opcache.jit_hot_func=1', 'opcache.jit_hot_loop=1',
    ];

    /** Prints what included the file: Composer's code, the built-in method in its place, or the map before all. */
    private const ROAD = '[, $includer, $caller] = debug_backtrace() + [2 => ["function" => ""]];
        echo match (true) {
            str_ends_with($includer["file"] ?? "", "ClassLoader.php") => "php ",
            $caller["function"] === "loadClass" => "native ",
            default => "first ",
        };';

    private const START = '$loader = ' . Sandbox::LOAD . '
        function spy($name) { return function ($class) use ($name) { echo "$name($class) "; }; }
        function place($file, $line) { return basename($file) . ":$line"; }
        function attempt($action) {
            try { $action(); } catch (Throwable $e) {
                echo $e::class, ": ", $e->getMessage(), " at ", place($e->getFile(), $e->getLine()), " ";
            }
        }';

    private const FILES = [
        'mapped/Road.php' => 'class Road {}' . self::ROAD,
        'mapped/Lane.php' => 'class Lane {}' . self::ROAD,
        'mapped/Plain.php' => 'class Plain { const FILE = "mapped"; }',
        'mapped/Child.php' => 'class Child extends Plain implements Face { use Mixin; }',
        'mapped/Face.php' => 'interface Face {}',
        'mapped/Mixin.php' => 'trait Mixin { function suit() { return Suit::Hearts; } }',
        'mapped/Suit.php' => 'enum Suit { case Hearts; }',
        'mapped/Gone.php' => 'class Gone {}',
        'mapped/Broken.php' => 'class Broken {}',
        'mapped/Throws.php' => 'if (!isset($GLOBALS["calm"])) { throw new Exception("no"); } else { class Throws {} }',
        'mapped/Exits.php' => 'class Exits {} exit(3);',
        'mapped/Orphan.php' => "\nclass Orphan extends Absent {}",
        'mapped/Unfit.php' => "\nclass Unfit implements Countable {}",
        'mapped/Shy.php' => 'echo "ran "; if (isset($GLOBALS["bold"])) { class Shy {} }',
        'mapped/Itself.php' => 'echo +class_exists("Itself"); if (true) { class Itself {} }',
        'mapped/Pauses.php' => 'echo Fiber::suspend("paused "), basename($file), " "; if (true) { class Pauses {} }',
        'mapped/Leaves.php' => 'class Leaves {} $GLOBALS["loader"]->unregister(); $GLOBALS["loader"] = null;',
        'mapped/Drops.php' => 'class Drops { function __destruct() { echo "dropped "; } }
            $file = new Drops(); $local = new Drops(); return new Drops();',
        'mapped/Looks.php' => 'class Looks {}
            echo implode(",", array_keys(get_defined_vars())), " ", basename($file), " ", +isset($this), " ";
            try { echo self::class; } catch (Error $e) { echo "no self"; }
            echo " ", count(get_object_vars($GLOBALS["loader"])), " ";
            $leak = 1;',
        'src/Found.php' => 'namespace App; class Found {}' . self::ROAD,
        'spare/Plain.php' => 'class Plain { const FILE = "spare"; }',
        'spare/Added.php' => 'class Added {}' . self::ROAD,
    ];

    private static $projects = [];

    public static function tearDownAfterClass(): void
    {
        self::$projects = [];
    }

    /** The project whose classes take that road. */
    private static function project($road = 'native')
    {
        if (!isset(self::$projects[$road])) {
            $manifest = ['autoload' => ['classmap' => ['mapped'], 'psr-4' => ['App\\' => 'src']]];
            $manifest += $road === 'first' ? ['extra' => ['function-autoload' => ['classmap' => true]]] : [];
            $own = ["mapped/Only$road.php" => "class Only$road {}" . self::ROAD];
            $project = (new Sandbox($manifest, $road))->write(self::FILES + $own)->install();
            unlink("$project->root/mapped/Gone.php");
            self::$projects[$road] = $project->write(['mapped/Broken.php' => "\nclass Broken {} }"]);
        }
        return self::$projects[$road];
    }

    /** With the extension a script prints `$expected`, and on stock PHP `$stock`. */
    private static function assertRuns($project, $code, $expected, $stock)
    {
        $project->write(['script.php' => strtr(self::START, "\n", ' ') . "\n$code"]);
        self::assertSame($stock, $project->run('script.php', withExtension: false), 'stock');
        self::assertSame($expected, $project->run('script.php'), 'without opcache');
        self::assertSame($expected, $project->run('script.php', Sandbox::opcache()), 'with opcache');
        self::assertSame($expected, $project->run('script.php', [...Sandbox::opcache(), ...self::JIT]), 'with the JIT');
    }

    /** In what is expected, `ROAD` stands for the road of the project or of stock PHP. */
    private static function assertAsStock($expected, $code, $roads = ['native', 'first'])
    {
        foreach ($roads as $road) {
            $outputs = [str_replace('ROAD', $road, $expected), str_replace('ROAD', 'php', $expected)];
            self::assertRuns(self::project($road), $code, ...$outputs);
        }
    }

    public function provideLoads()
    {
        return [
            'a mapped class' => ['ROAD ', 'new Road();'],
            'each kind of class' => ['Hearts', 'echo (new Child())->suit()->name;'],
            'a leading backslash' => ['ROAD 1', 'echo +class_exists("\\\\Road");'],
            'another case' => ['0', 'echo +class_exists("road");'],
            'PSR-4' => ['php 10', 'echo +class_exists("App\Found"), +class_exists("App\Absent");'],
            'an authoritative map' => [
                'ROAD 10',
                '$loader->setClassMapAuthoritative(true); echo +class_exists("Road"), +class_exists("App\Found");',
            ],
            'an added entry' => [
                '0ROAD 1',
                'echo +class_exists("Added"); $loader->addClassMap(["Added" => __DIR__ . "/spare/Added.php"]);
                echo +class_exists("Added");',
            ],
            'a replaced entry with a relative path' => [
                'ROAD spare',
                'new Road(); $loader->addClassMap(["Plain" => "spare/Plain.php"]); echo Plain::FILE;',
            ],
            'entries that turn a class off' => [
                '000',
                '$loader->addClassMap(["Road" => false, "Lane" => "", "Plain" => "0"]);
                echo +class_exists("Road"), +class_exists("Lane"), +class_exists("Plain");',
            ],
            'a direct call' => ['php true', 'var_export($loader->loadClass("Road"));'],
            'the included files' => [
                'Plain.php',
                'new Plain(); echo basename(array_slice(get_included_files(), -1)[0]);',
            ],
            'unregistering' => [
                '0 0 ROAD 1',
                '$loader->unregister(); echo count(spl_autoload_functions()), " ", +class_exists("Road"), " ";
                $loader->register(); echo +class_exists("Road");',
            ],
            'unregistering all that is listed' => [
                'true0',
                'foreach (spl_autoload_functions() as $each) { var_export(spl_autoload_unregister($each)); }
                echo +class_exists("Road");',
            ],
            'unregistering during a load' => ['10', 'echo +class_exists("Leaves"), +class_exists("Road");'],
            'registering twice' => [
                '1 ROAD 0',
                '$loader->register(); $loader->register(true); echo count(spl_autoload_functions()), " ";
                new Road(); $loader->unregister(); echo +class_exists("Lane");',
            ],
            'a clone' => [
                'ROAD spare',
                '$clone = clone $loader; $clone->addClassMap(["Plain" => __DIR__ . "/spare/Plain.php"]);
                $clone->register(true); unset($clone); new Road(); echo Plain::FILE;',
            ],
            'a wrapper' => [
                'wrapper(Road) php ',
                '[$inner] = spl_autoload_functions(); spl_autoload_unregister($inner);
                spl_autoload_register(function ($class) use ($inner) { spy("wrapper")($class); $inner($class); });
                new Road();',
            ],
            'a subclass' => [
                'find(Road) php ',
                '$own = new class (__DIR__ . "/vendor") extends Composer\Autoload\ClassLoader {
                    function findFile($class) { spy("find")($class); return parent::findFile($class); }
                };
                $own->addClassMap($loader->getClassMap()); $loader->unregister(); $own->register(); new Road();',
            ],
            'a parse error' => [
                "ParseError: Unmatched '}' at Broken.php:3 ROAD ",
                'attempt(fn () => new Broken()); new Road();',
            ],
            'an exception' => [
                'Exception: no at Throws.php:2 1',
                'spl_autoload_register(spy("after")); attempt(fn () => new Throws());
                $calm = true; echo +class_exists("Throws");',
            ],
            'exit' => [
                'ROAD [status 3]',
                'register_shutdown_function(fn () => new Road()); try { new Exits(); } finally { echo "finally"; }',
            ],
            'a missing parent' => [
                'Error: Class "Absent" not found at Orphan.php:3 ',
                'attempt(fn () => new Orphan());',
            ],
            'a missing parent, from a constant expression' => [
                'Error: Class "Absent" not found at Orphan.php:3 ',
                'class Holder { const A = Orphan::A; } attempt(fn () => Holder::A);',
            ],
            'a fatal error' => [
                'Unfit.php:3 ROAD [status 255]',
                'error_reporting(0); register_shutdown_function(function () {
                    echo place(error_get_last()["file"], error_get_last()["line"]), " "; new Road();
                });
                new Unfit();',
            ],
            'a file that does not declare its class' => [
                'ran after(Shy) 0ran 1',
                'spl_autoload_register(spy("after")); echo +class_exists("Shy"); $bold = 1; echo +class_exists("Shy");',
            ],
            'a file that asks for its own class' => ['01', 'echo +class_exists("Itself");'],
            'what the file sees' => [
                'file Looks.php 0 no self 0 00',
                '(new class { function run($own) { new Looks(); echo +isset($leak), +isset($GLOBALS["leak"]); } })
                    ->run(1);',
            ],
            'what the file leaves' => ['dropped dropped dropped 1', 'echo +class_exists("Drops");'],
            'a fiber' => [
                'paused ROAD resumed Pauses.php 1',
                '$fiber = new Fiber(fn () => class_exists("Pauses")); echo $fiber->start();
                new Road(); $fiber->resume("resumed "); echo +$fiber->getReturn();',
            ],
            'a fiber that is dropped' => [
                'paused finally ROAD ',
                '$fiber = new Fiber(function () { try { new Pauses(); } finally { echo "finally "; } });
                echo $fiber->start(); unset($fiber); new Road();',
            ],
            'a hot loop' => [
                'ROAD ROAD 300',
                'for ($i = $n = 0; $i < 300; $i++) {
                    $n += is_object($i === 200 ? new Road() : ($i === 250 ? new Lane() : new Plain()));
                }
                echo $n;',
            ],
            'a destructor at the end' => ['ROAD ', '$last = new class { function __destruct() { new Road(); } };'],
            'the list of loaders' => [
                'true',
                'spl_autoload_register($after = spy("after"));
                spl_autoload_register($before = spy("before"), true, true);
                var_export(spl_autoload_functions() === [$before, [$loader, "loadClass"], $after]);',
            ],
        ];
    }

    /** @dataProvider provideLoads */
    public function testALoadIsAsOnStock($expected, $code)
    {
        self::assertAsStock($expected, $code);
    }

    /** From PHP 8.6 it counts as the loader that is there already. */
    public function testAClosureOfTheMethodRegistersAsOnStock()
    {
        $code = 'spl_autoload_register($loader->loadClass(...)); echo count(spl_autoload_functions());
            $loader->unregister(); echo count(spl_autoload_functions()); $loader->register();
            spl_autoload_unregister($loader->loadClass(...));
            echo count(spl_autoload_functions()), +class_exists("Plain");';
        foreach ([self::project(), self::project('first')] as $project) {
            $project->write(['script.php' => strtr(self::START, "\n", ' ') . "\n$code"]);
            $stock = $project->run('script.php', withExtension: false);
            self::assertContains($stock, ['2121', '1000']);
            self::assertRuns($project, $code, $stock, $stock);
        }
    }

    /**
     * @testWith [""]
     *           ["set_error_handler(fn ($_, $text, $file, $line) => throw new Error($text . place($file, $line)));"]
     */
    public function testAMissingFileGivesStocksWarnings($handler)
    {
        $code = $handler . 'spl_autoload_register(spy("after")); attempt(fn () => new Gone());';
        foreach ([self::project(), self::project('first')] as $project) {
            $project->write(['script.php' => strtr(self::START, "\n", ' ') . "\n$code"]);
            $stock = $project->run('script.php', withExtension: false);
            self::assertMatchesRegularExpression('/\): Failed to open stream.*ClassLoader.php/', $stock);
            self::assertRuns($project, $code, $stock, $stock);
        }
    }

    public function testOtherLoadersKeepTheirPlaces()
    {
        $spies = 'spl_autoload_register(spy("after")); spl_autoload_register(spy("before"), true, true);';
        $expected = 'before(Road) ROAD before(Absent) after(Absent) ';
        self::assertAsStock($expected, $spies . 'new Road(); class_exists("Absent");', ['native']);
        self::assertAsStock($expected, $spies . 'spl_autoload_call("Road"); spl_autoload_call("Absent");', ['native']);
        $moves = '$loader->unregister(); $loader->register(); new Road();
            $loader->unregister(); $loader->register(true); new Lane();';
        self::assertAsStock('before(Road) after(Road) ROAD ROAD ', $spies . $moves, ['native']);
    }

    /**
     * @testWith ["spl_autoload_register(spy('before'), true, 1);"]
     *           ["spl_autoload_register(spy('before'), prepend: true);"]
     *           ["function before($class) { spy('before')($class); } spl_autoload_register('before', true, true);"]
     *           ["spl_autoload_register(spy('before'), true, true); $loader->register(true);"]
     */
    public function testALoaderThatIsPutFirstLaterIsAsked($code)
    {
        self::assertAsStock('ROAD before(Lane) ROAD ', "new Road(); $code new Lane();", ['native']);
    }

    public function testABacktraceIsTheSameAtAnyPlaceInTheList()
    {
        $code = 'function trace() { try { new Orphan(); } catch (Error $e) { return $e->getTraceAsString(); } }
            foreach ([0, 1] as $turn) { $traces[] = trace(); spl_autoload_register(fn () => 0, true, true); }
            echo +($traces[0] === $traces[1]), +str_contains($traces[0], "ClassLoader->loadClass(");';
        self::assertAsStock('11', $code, ['native']);
    }

    public function testAnEarlierLoaderWinsUnlessTheMapComesFirst()
    {
        $code = 'spl_autoload_register(fn () => require "spare/Plain.php", true, true); echo Plain::FILE;';
        self::assertRuns(self::project(), $code, 'spare', 'spare');
        self::assertRuns(self::project('first'), $code, 'mapped', 'spare');
    }

    public function testWhatTheFirstMapLacksGoesToTheLoadersInOrder()
    {
        $code = 'spl_autoload_register(spy("before"), true, true); new Road(); new App\Found();';
        $rest = 'before(App\Found) php ';
        self::assertRuns(self::project('first'), $code, "first $rest", "before(Road) php $rest");
    }

    public function testOnlyAMapThatComesFirstIsShown()
    {
        $code = self::START . '$loader->addClassMap(["Added" => "added.php"]); $map = autoload_get_classmap();
            echo basename($map["road"] ?? "-"), " ", $map["added"] ?? "-", " ";
            $loader->unregister(); echo count(autoload_get_classmap());';
        $run = fn ($road) => self::project($road)->write(['script.php' => $code])->run('script.php');
        self::assertSame(['- - 0', 'Road.php added.php 0'], [$run('native'), $run('first')]);
    }

    public function testSymfonysDebugClassLoaderComesAndGoes()
    {
        $code = 'require "/usr/share/php/Symfony/Component/ErrorHandler/DebugClassLoader.php";
            use Symfony\Component\ErrorHandler\DebugClassLoader;
            DebugClassLoader::enable(); attempt(fn () => new Plain());
            try { new Shy(); } catch (RuntimeException $e) { echo substr($e->getMessage(), 0, 36), " "; }
            DebugClassLoader::disable(); new Road();';
        // It is older than the newer PHPs.
        $code = 'error_reporting(E_ALL & ~E_DEPRECATED);' . $code;
        self::assertAsStock('ran The autoloader expected class "Shy"  ROAD ', $code);
    }

    /**
     * @testWith ["native", "first"]
     *           ["first", "native"]
     */
    public function testTwoVendorFoldersKeepTheirOwnSettings($own, $other)
    {
        $code = 'require "' . self::project($other)->root . '/vendor/autoload.php";
            new Onlynative(); new Onlyfirst();
            echo +str_starts_with((new ReflectionClass("Plain"))->getFileName(), __DIR__);';
        self::assertRuns(self::project($own), $code, 'native first ' . +($own === 'first'), 'php php 0');
    }

    public function testTheSettingOrALostIndexLeavesAllToComposer()
    {
        $project = self::project('first')->copy()->write(['script.php' => Sandbox::LOAD . 'new Road();']);
        self::assertSame('first ', $project->run('script.php'));
        self::assertSame('php ', $project->run('script.php', ['function_autoload.composer=0']));
        unlink("$project->root/" . Sandbox::INDEX);
        self::assertSame('php ', $project->run('script.php'));
    }

    public function testAPatchedClassLoaderRunsItsOwnCode()
    {
        $lookup = '// class map lookup';
        $project = self::project('first')->copy()->edit('vendor/composer/ClassLoader.php', $lookup, 'echo "patch ";');
        self::assertRuns($project, 'new Road();', 'patch php ', 'patch php ');
    }

    /**
     * @testWith ["native"]
     *           ["first"]
     */
    public function testEachRequestOfAServerStartsAfresh($road)
    {
        $project = self::project($road)->write([
            'page.php' => Sandbox::LOAD . 'new Road(); echo (new Child())->suit()->name, Plain::FILE;',
            'added.php' => self::START . '$loader->addClassMap(["Plain" => "spare/Plain.php"]); echo Plain::FILE;',
            'exits.php' => Sandbox::LOAD . 'echo "exits"; new Exits();',
            'bare.php' => 'echo +class_exists("Road");',
        ]);
        $server = new Server(Sandbox::php([...Sandbox::opcache(), ...self::JIT], true), $project->root);
        $page = "$road Heartsmapped";
        self::assertSame(
            [$page, $page, 'spare', $page, 'exits', '0', $page],
            array_map(
                fn ($name) => $server->request("$name.php"),
                ['page', 'page', 'added', 'page', 'exits', 'bare', 'page'],
            ),
        );
    }
}
