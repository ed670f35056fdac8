--TEST--
A direct call loads its function once, with the name as written
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
for ($i = 0; $i < 3; $i++) {
    echo Lazy_One(), "\n";
}
echo \Acme\Lazy(), "\n", LAZY_ONE(), "\n";
?>
--EXPECT--
asked for Lazy_One
Lazy_One
Lazy_One
Lazy_One
asked for Acme\Lazy
Acme\Lazy
Lazy_One
