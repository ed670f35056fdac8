--TEST--
A loader lives while it is registered or running, and no longer
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Loader extends Noisy
{
    public function load($name)
    {
        spl_autoload_unregister_function_loader([$this, 'load']);
        echo "still running\n";
        define_function($name);
    }
}
spl_autoload_register_function_loader([new Loader('after its pass'), 'load']);
echo wanted(), "\n";
spl_autoload_register_function_loader([new Loader('when removed'), 'load']);
spl_autoload_unregister_function_loader(spl_autoload_function_loaders()[0]);
spl_autoload_register_function_loader([new Loader('at the end'), 'load']);
echo "end\n";
?>
--EXPECT--
still running
destroyed after its pass
wanted
destroyed when removed
end
destroyed at the end
