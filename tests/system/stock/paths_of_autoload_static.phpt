--TEST--
The arrays of a file named autoload_static.php have the values that they have on stock PHP
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$source = <<<'PHP'
    <?php
    namespace Composer\Autoload;
    class Lists
    {
        const SUFFIX = '.inc';
        public static $map = [
            'plain' => __DIR__ . '/..' . '/a.php',
            'empty' => __DIR__ . '' . '',
            'bytes' => __DIR__ . "/\0" . "\xff",
            'two' => __DIR__ . '/b.php',
            'four' => __DIR__ . '/..' . '/..' . '/c.php',
            'scheme' => 'phar://' . __DIR__ . '/..' . '/d.phar',
            'file' => __FILE__ . '/..' . '/e.php',
            'number' => __DIR__ . '/..' . 7,
            'grouped' => __DIR__ . ('/..' . '/f.php'),
            'bits' => __DIR__ . '/..' | '/g.php',
            'nested' => [__DIR__ . '/..' . '/h'],
            __DIR__ . '/..' . '/key' => 'value',
            __DIR__ . '/..' . '/unnamed',
            ...['spread'],
        ];
        public static $later = [__DIR__ . '/..' . '/i.php', __DIR__ . '/j' . self::SUFFIX];
        public static $text = __DIR__ . '/..' . '/k.php', $nothing, $empty = [];
    }
    var_export((new \ReflectionClass(Lists::class))->getStaticProperties());
    PHP;
$directory = temporary_directory(['composer/autoload_static.php' => $source]);
$script = "$directory/composer/autoload_static.php";
foreach (['plain', 'opcache'] as $mode) {
    [$stock, $ours] = array_map(
        fn ($withExtension) => run_requests(2, $script, MODES[$mode], [], $withExtension),
        [false, true]
    );
    echo str_contains($stock, "'$directory/composer/../a.php'") ? '' : "stock PHP: $stock\n";
    compare($mode, $stock, $ours);
}
?>
--EXPECT--
plain: same
opcache: same
