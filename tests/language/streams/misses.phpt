--TEST--
Only an unknown scheme asks the loaders, once for each operation
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

php\autoload_register(function ($scheme) {
    echo "asked for $scheme\n";
    $scheme === 'throws' && throw new Exception('from the loader');
    $scheme === 'nested' && @is_file('NESTED://a');
}, php\AUTOLOAD_STREAM);
foreach (['/plain', 'relative/ab://c', 'c://drive', 'PHP://memory', 'file:///a', 'ab:c', '..://a', ''] as $path) {
    @is_file($path);
}
parse_url('parsed://a');
attempt(fn () => @file_get_contents('Absent://a'));
attempt(fn () => @rename('same://a', 'same://b'));
attempt(fn () => [@include 'plain://a', @include_once 'once://a']);
attempt(fn () => @is_file('nested://a'));
attempt(fn () => fopen('throws://a', 'r'));
attempt(fn () => include 'throws://a');
attempt(fn () => require_once 'throws://a');
?>
--EXPECT--
asked for Absent
false
asked for same
false
asked for plain
asked for once
[false,false]
asked for nested
false
asked for throws
Exception: from the loader
asked for throws
Exception: from the loader
asked for throws
Exception: from the loader
