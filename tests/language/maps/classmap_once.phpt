--TEST--
Even an empty classmap can be set only once
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

autoload_set_classmap([]);
attempt(fn () => autoload_set_classmap(['a' => 'a.php']));
attempt(fn () => autoload_get_classmap());
?>
--EXPECT--
Error: Classmap Autoloader can only be initialized once per request.
[]
