--TEST--
An unqualified name asks the maps for its own name, then for the global one, then the loaders
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory([
    'own.php' => '<?php namespace App; function both() { return "own"; } const BOTH = "own";',
    'shadowed.php' => '<?php echo "never\n";',
    'helper.php' => '<?php if (!function_exists("helper")) { function helper() { return "global"; } }',
    'constant.php' => '<?php defined("HELPER") || define("HELPER", "global");',
    'default.php' => '<?php const IN_DEFAULT = "global";',
]);
register_lazy_loader();
register_constant_loader();
autoload_add_function_map(['both' => "$directory/shadowed.php", 'app\both' => "$directory/own.php", 'helper' => "$directory/helper.php"]);
autoload_add_constant_map(['HELPER' => "$directory/constant.php", 'IN_DEFAULT' => "$directory/default.php"]);
attempt(fn () => [both(), helper(), lazy()]);
attempt(fn () => [BOTH, HELPER, LAZY]);
attempt(fn ($value = IN_DEFAULT) => $value);
attempt(fn () => namespace\helper());
?>
--EXPECT--
asked for App\lazy
["own","global","App\\lazy"]
asked for App\LAZY
["own","global","app\\lazy"]
"global"
asked for App\helper
Error: Call to undefined function App\helper()
