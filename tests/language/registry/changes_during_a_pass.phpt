--TEST--
Loaders may change the chain while it runs
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function scenario($title, $change)
{
    echo "-- $title\n";
    array_map('spl_autoload_unregister_function_loader', spl_autoload_function_loaders());
    $loaders = new ArrayObject();
    foreach (['a', 'b', 'c', 'd', 'new'] as $label) {
        $loaders[$label] = function () use ($label, $loaders, $change) {
            echo $label, ' ';
            $label === 'b' && $change($loaders);
        };
        $label === 'new' || spl_autoload_register_function_loader($loaders[$label]);
    }
    function_exists('absent');
    echo "\n";
}
$add = spl_autoload_register_function_loader(...);
$remove = spl_autoload_unregister_function_loader(...);
scenario('append', fn ($loaders) => $add($loaders['new']));
scenario('prepend', fn ($loaders) => $add($loaders['new'], true));
scenario('remove a later one', fn ($loaders) => $remove($loaders['c']));
scenario('remove an earlier one', fn ($loaders) => $remove($loaders['a']));
scenario('remove itself', fn ($loaders) => $remove($loaders['b']));
scenario('move an earlier one to the end', fn ($loaders) => $remove($loaders['a']) && $add($loaders['a']));
scenario('move itself to the end', fn ($loaders) => $remove($loaders['b']) && $add($loaders['b']));
scenario('remove all', fn () => array_map($remove, spl_autoload_function_loaders()));
?>
--EXPECT--
-- append
a b c d new 
-- prepend
a b c d 
-- remove a later one
a b d 
-- remove an earlier one
a b c d 
-- remove itself
a b d 
-- move an earlier one to the end
a b c d 
-- move itself to the end
a b d 
-- remove all
a b
