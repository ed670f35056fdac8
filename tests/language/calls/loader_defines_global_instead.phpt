--TEST--
A global defined in answer to a namespaced name serves only the next call
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    echo "asked for $name\n";
    define_function('helper');
});
$call = fn () => helper();
attempt($call);
attempt($call);
?>
--EXPECT--
asked for App\helper
Error: Call to undefined function App\helper()
"helper"
