--TEST--
Loaders get only names that are safe to build a path from
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => print('asked for ' . bin2hex($name) . "\n"));
foreach (['', '\\', '../a', 'a/b', 'a:b', 'A::b', "a\0b", 'a b', 'a.b', "a\n", '\\a', '\\\\a', "\xff\x80", '1_Z'] as $name) {
    echo bin2hex($name), ":\n";
    function_exists($name);
    try {
        $name();
    } catch (Error) {
    }
}
?>
--EXPECT--
:
5c:
2e2e2f61:
612f62:
613a62:
413a3a62:
610062:
612062:
612e62:
610a:
5c61:
asked for 61
asked for 61
5c5c61:
asked for 5c61
asked for 5c61
ff80:
asked for ff80
asked for ff80
315f5a:
asked for 315f5a
asked for 315f5a
