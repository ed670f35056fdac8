<?php

namespace FunctionAutoload\Composer\Tests;

use PHPUnit\Framework\Assert;

/** A Composer project in a temporary folder, with the plugin and with packages from a path repository. */
final class Sandbox
{
    public const INDEX = 'vendor/composer/function-autoload/index.php';
    public const LOAD = 'require __DIR__ . "/vendor/autoload.php";';

    public $root;
    public $dumpOutput;
    /** INI settings for the PHP that runs Composer. */
    public $composerSettings = [];
    private $top;
    private $manifest;

    public function __construct($manifest = [], $suffix = 'Test')
    {
        $this->top = sys_get_temp_dir() . '/function-autoload-' . bin2hex(random_bytes(6));
        $this->root = "$this->top/project";
        $this->manifest = array_merge_recursive([
            'name' => 'test/application',
            'repositories' => [
                ['type' => 'path', 'url' => dirname(__DIR__), 'options' => ['symlink' => true]],
                ['packagist.org' => false],
            ],
            'require' => ['function-autoload/composer-plugin' => '*'],
            'config' => ['allow-plugins' => true, 'autoloader-suffix' => $suffix],
        ], $manifest);
        mkdir($this->root, recursive: true);
    }

    public function __destruct()
    {
        self::execute(['rm', '-rf', $this->top]);
    }

    /** Content that does not start with a tag gets `<?php`, unless it is JSON. */
    public function write($files, $folder = '.')
    {
        foreach ($files as $name => $code) {
            $path = "$this->root/$folder/$name";
            is_dir(dirname($path)) || mkdir(dirname($path), recursive: true);
            file_put_contents($path, preg_match('/^\W*<\?|^\{/', $code) ? $code : "<?php\n$code\n");
        }
        return $this;
    }

    /** By default every file outside `src/` is in `autoload.files`. Composer orders packages by name. */
    public function package($name, $files, $autoload = null, $isDev = false, $isLinked = false)
    {
        $autoload ??= ['files' => array_values(preg_grep('~^src/~', array_keys($files), PREG_GREP_INVERT))];
        $manifest = json_encode(['name' => $name, 'version' => '1.0.0', 'autoload' => $autoload]);
        $this->write($files + ['composer.json' => $manifest], "../packages/$name");
        $repository = ['type' => 'path', 'url' => "../packages/$name", 'options' => ['symlink' => $isLinked]];
        $this->manifest['repositories'][] = $repository;
        $this->manifest[$isDev ? 'require-dev' : 'require'][$name] = '1.0.0';
        return $this;
    }

    public function install(...$options)
    {
        $this->write(['composer.json' => json_encode($this->manifest)]);
        $this->dumpOutput = $this->composer('update', ...$options);
        return $this;
    }

    public function composer(...$arguments)
    {
        [$status, $output] = $this->tryComposer(...$arguments);
        Assert::assertSame(0, $status, $output);
        return $output;
    }

    public function tryComposer(...$arguments)
    {
        $prefix = getenv('TEST_COMPOSER');
        $settings = ["include_path=$prefix/share/php", 'extension=iconv', 'extension=intl', 'extension=mbstring'];
        $settings = [...$settings, ...$this->composerSettings];
        $command = [...self::php($settings, false), "$prefix/bin/composer", '--no-interaction', ...$arguments];
        $environment = ['COMPOSER_HOME' => "$this->top/home", 'COMPOSER_ALLOW_SUPERUSER' => 1, 'COLUMNS' => 200];
        return self::execute($command, $this->root, $environment + ['COMPOSER_ROOT_VERSION' => '1.0.0']);
    }

    /** Runs a script, and gives its output. It requires the autoloader itself. */
    public function run($script, $settings = [], $withExtension = true)
    {
        [$status, $output] = self::execute([...self::php($settings, $withExtension), ...(array) $script], $this->root);
        return $status === 0 ? $output : "{$output}[status $status]";
    }

    /** The output of a process that has required the autoloader before the action, and runs the code after it. */
    public function runAcross($action, $code)
    {
        $script = 'require "vendor/autoload.php"; echo "\0"; fgets(STDIN);' . $code;
        $streams = [['pipe', 'r'], ['pipe', 'w'], ['redirect', 1]];
        $process = proc_open([...self::php([], true), '-r', $script], $streams, $pipes, $this->root);
        $output = stream_get_line($pipes[1], 0, "\0");
        $action();
        fclose($pipes[0]);
        $output .= stream_get_contents($pipes[1]);
        proc_close($process);
        return $output;
    }

    /** The files outside vendor/composer that requiring the autoloader includes. */
    public function includedAtStart($withExtension = true)
    {
        $code = 'require "vendor/autoload.php"; echo "\0", json_encode(get_included_files());';
        $files = json_decode(explode("\0", $this->run(['-r', $code], [], $withExtension))[1]);
        return array_values(
            array_map(basename(...), preg_grep('~/(composer/|autoload.php$)~', $files, PREG_GREP_INVERT)),
        );
    }

    /**
     * Asserts that each script prints what is expected: on stock PHP, and with the extension, with and without
     * opcache. The plugin edits nothing of Composer's, so on stock PHP this is Composer's own autoloader.
     */
    public function assertAsEager($expected, $settings = [])
    {
        $run = function ($withExtension, $more = []) use ($expected, $settings) {
            $settings = [...$settings, ...array_diff($more, $settings)];
            $scripts = array_keys($expected);
            return array_combine($scripts, array_map(fn ($s) => $this->run($s, $settings, $withExtension), $scripts));
        };
        Assert::assertSame($expected, $run(false), 'eager');
        Assert::assertSame($expected, $run(true), 'lazy');
        Assert::assertSame($expected, $run(true, self::opcache()), 'lazy, with opcache');
        return $this;
    }

    /** As {@see assertAsEager()}, for code that comes with the test. */
    public function assertPrints($expected, $code, $settings = [])
    {
        return $this->write(['script.php' => $code])->assertAsEager(['script.php' => $expected], $settings);
    }

    /** Another project, with all that this one has now. It costs far less than an install. */
    public function copy($option = '-a')
    {
        $copy = new self();
        $copy->manifest = $this->manifest;
        Assert::assertSame([0, ''], self::execute(['cp', $option, "$this->top/.", $copy->top]));
        return $copy;
    }

    public function read($name)
    {
        return file_get_contents("$this->root/$name");
    }

    /** Replaces some text in a file, and dates the change a few seconds on, as a person's would be. */
    public function edit($name, $old, $new)
    {
        clearstatcache();
        [$code, $time] = [$this->read($name), filemtime("$this->root/$name")];
        Assert::assertStringContainsString($old, $code);
        file_put_contents("$this->root/$name", str_replace($old, $new, $code));
        touch("$this->root/$name", $time + 3);
        return $this;
    }

    /** The index's fields, each with its tag. */
    public function fields()
    {
        return array_slice(explode("\0", $this->read(self::INDEX)), 2, -1);
    }

    /** The status command's rows, by the file's base name. */
    public function status()
    {
        $files = json_decode($this->composer('function-autoload:status', '--format=json', '--no-ansi'), true)['files'];
        return array_combine(array_map(basename(...), array_column($files, 'file')), $files);
    }

    /** From the status command with the extension loaded: why each feature that is off is so, and the commands. */
    public function features(...$settings)
    {
        $this->composerSettings = ['extension=' . getenv('TEST_PHP') . '/function_autoload.so', ...$settings];
        $status = json_decode($this->composer('function-autoload:status', '--format=json'), true);
        $this->composerSettings = [];
        Assert::assertSame(['lazy_files', 'native_classes', 'classmap', 'builtins'], array_keys($status['features']));
        $off = array_filter($status['features'], fn ($state) => !$state['on']);
        return [array_map(fn ($state) => $state['reason'], $off), $status['commands']];
    }

    /** Runs Composer's commands as a shell would read them. */
    public function follow($commands)
    {
        foreach ($commands as $command) {
            $words = self::execute(['sh', '-c', "printf '%s\\n' $command"])[1];
            $this->composer(...array_slice(explode("\n", $words), 1, -1));
        }
        return $this;
    }

    public static function opcache()
    {
        $load = is_file(getenv('TEST_PHP') . '/ext/opcache.so') ? ['zend_extension=opcache'] : [];
        return [...$load, 'opcache.enable_cli=1', 'opcache.file_update_protection=0'];
    }

    public static function execute($command, $directory = null, $environment = [])
    {
        $streams = [['file', '/dev/null', 'r'], ['pipe', 'w'], ['redirect', 1]];
        $process = proc_open($command, $streams, $pipes, $directory, $environment + getenv());
        $output = stream_get_contents($pipes[1]);
        return [proc_close($process), $output];
    }

    public static function php($settings, $withExtension, $program = 'php')
    {
        $php = getenv('TEST_PHP');
        $settings = [
            "extension_dir=$php/ext",
            ...array_map(fn ($name) => "extension=$name", ['ctype', 'phar', 'tokenizer']),
            ...($withExtension ? ["extension=$php/function_autoload.so"] : []),
            ...$settings,
        ];
        return ["$php/bin/$program", '-n', ...array_map(fn ($setting) => "-d$setting", $settings)];
    }
}
