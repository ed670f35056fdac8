--TEST--
A class loader of the unified API may be any callable, and may remove itself
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Loader extends Noisy
{
    public function register()
    {
        php\autoload_register([$this, 'load'], php\AUTOLOAD_CLASS);
        php\autoload_register([$this, 'load'], php\AUTOLOAD_CLASS);
    }

    private function load($name, $type)
    {
        var_dump(count(spl_autoload_functions()), php\autoload_unregister([$this, 'load']));
        eval("class $name {}");
    }
}
(new Loader('after its call'))->register();
attempt(fn () => (new Wanted())::class);
php\autoload_register(fn () => throw new Exception('from the loader'), php\AUTOLOAD_CLASS);
attempt(fn () => new Other());
?>
--EXPECT--
int(1)
bool(true)
destroyed after its call
"Wanted"
Exception: from the loader
