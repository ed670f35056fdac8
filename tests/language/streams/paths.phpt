--TEST--
A scheme is told from a path in each position, also behind __toString()
--FILE--
<?php

$asked = [];
php\autoload_register(function ($scheme) use (&$asked) {
    $asked[] = $scheme;
}, php\AUTOLOAD_STREAM);
$paths = ['0+9.-://a', 'zZ://a', 'a b://c', "ab\0://c", 'ab:/c', 'ab:', 'x/ab://c', '/ab://c', "\xe9b://c", 'ab'];
foreach ($paths as $path) {
    $object = new class ($path) {
        public function __construct(private $path)
        {
        }

        public function __toString()
        {
            return $this->path;
        }
    };
    $operations = [
        fn () => is_file($path),
        fn () => is_file($object),
        fn () => hash_file('crc32', $path),
        fn () => rename('/absent/a', $object),
    ];
    $counts = '';
    foreach ($operations as $operation) {
        $asked = [];
        try {
            @$operation();
        } catch (ValueError) {
        }
        $counts .= count($asked);
    }
    echo addcslashes($path, "\0\x80..\xff"), " $counts\n";
}
?>
--EXPECT--
0+9.-://a 1111
zZ://a 1111
a b://c 0000
ab\000://c 0000
ab:/c 0000
ab: 0000
x/ab://c 0000
/ab://c 0000
\351b://c 0000
ab 0000
