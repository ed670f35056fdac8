<?php

declare(strict_types=1);

namespace Bench;

/** Composer projects around one generated package, with a function in each of its files. */
final class Package
{
    public const FILES = 500;
    private const USED = [7, 123, 256, 389, 499];

    public function __construct(private readonly Bench $bench)
    {
    }

    /** The script of a project with no package. */
    public function empty(): string
    {
        return $this->project('empty', [], '', withPlugin: false);
    }

    /** The script of a project that has each file in `autoload.files`. */
    public function files(bool $withPlugin): string
    {
        $name = $withPlugin ? 'lazy' : 'eager';
        $files = [];
        foreach (range(1, self::FILES) as $n) {
            $files[] = "src/f$n.php";
            $this->bench->write("package/$name/acme/src/f$n.php", '<?php namespace Acme; ' . self::function("f$n"));
        }
        return $this->project($name, ['files' => $files], self::calls('Acme\f%d'), $withPlugin);
    }

    public function concatenated(): string
    {
        $functions = array_map(fn (int $n): string => self::function("f$n"), range(1, self::FILES));
        $this->bench->write('package/one/acme/all.php', '<?php namespace Acme; ' . implode("\n", $functions));
        return $this->project('one', ['files' => ['all.php']], self::calls('Acme\f%d'), withPlugin: false);
    }

    public function staticMethods(): string
    {
        foreach (range(1, self::FILES) as $n) {
            $class = "<?php namespace Acme; class C$n { static " . self::function('f') . ' }';
            $this->bench->write("package/classes/acme/src/C$n.php", $class);
        }
        $autoload = ['classmap' => ['src']];
        return $this->project('classes', $autoload, self::calls('Acme\C%d::f'), withPlugin: false);
    }

    /** The script of a project whose functions are there already. */
    public function preloaded(): string
    {
        return $this->project('preloaded', [], self::calls('Acme\f%d'), withPlugin: false);
    }

    /**
     * Installs what has been written to `package/NAME/acme`, and gives the project's script.
     *
     * @param array<string, list<string>> $autoload
     */
    private function project(string $name, array $autoload, string $code, bool $withPlugin): string
    {
        $package = ['name' => 'acme/functions', 'version' => '1.0.0', 'autoload' => (object) $autoload];
        $this->bench->write("package/$name/acme/composer.json", json_encode($package, JSON_THROW_ON_ERROR));
        $this->bench->write("package/$name/app/composer.json", json_encode([
            'repositories' => [
                ['type' => 'path', 'url' => '../acme', 'options' => ['symlink' => false]],
                ['type' => 'path', 'url' => dirname(__DIR__, 2) . '/composer-plugin'],
                ['packagist.org' => false],
            ],
            'require' => [
                'acme/functions' => '*',
                ...($withPlugin ? ['function-autoload/composer-plugin' => '*'] : []),
            ],
            'config' => ['allow-plugins' => true],
        ], JSON_THROW_ON_ERROR));
        $script = $this->bench->write("package/$name/app/main.php", <<<PHP
            <?php
            require __DIR__ . '/vendor/autoload.php';
            $code
            getenv('MEMORY') && print(memory_get_usage());
            PHP);
        $this->bench->composer(dirname($script), 'update');
        return $script;
    }

    /** About the size of one of psl's. */
    private static function function(string $name): string
    {
        return <<<PHP
            /**
             * Returns the values that pass the test, in order.
             */
            function $name(iterable \$values, ?\\Closure \$test = null): array
            {
                \$result = [];
                foreach (\$values as \$key => \$value) {
                    if (\$test === null ? (bool) \$value : \$test(\$value, \$key)) {
                        \$result[] = \$value;
                    }
                }
                return \$result;
            }
            PHP;
    }

    private static function calls(string $format): string
    {
        return implode(array_map(fn (int $n): string => sprintf($format, $n) . '([1]);', self::USED));
    }
}
