--TEST--
Every kind of callable is run, compared and listed as the class registry does it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function named($name)
{
    echo "function\n";
}
class Kinds
{
    public static function shared($name)
    {
        echo 'static in ', static::class, "\n";
    }

    public function method($name)
    {
        echo "method\n";
    }

    private function hidden($name)
    {
        echo "private\n";
    }

    public function __invoke($name)
    {
        echo "invokable\n";
    }

    public function registerHidden($register)
    {
        $register([$this, 'hidden']);
    }
}
class Heir extends Kinds
{
}
class Magic
{
    public function __call($method, $arguments)
    {
        echo "__call $method\n";
    }

    public static function __callStatic($method, $arguments)
    {
        echo "__callStatic $method\n";
    }
}
[$kinds, $magic, $closure] = [new Kinds(), new Magic(), fn () => print("closure\n")];
$callables = [
    'named', '\NAMED', named(...), 'Kinds::shared', ['kinds', 'SHARED'], [$kinds, 'shared'], 'Heir::shared',
    [$kinds, 'method'], [new Kinds(), 'method'], $kinds, [$kinds, '__invoke'], $closure, $closure,
    [$closure, '__invoke'], [$magic, 'one'], [$magic, 'one'], [$magic, 'ONE'], 'Magic::two', $magic->three(...), 'strlen',
];
foreach (['spl_autoload_register', 'spl_autoload_register_function_loader'] as $register) {
    array_map($register, $callables);
    $kinds->registerHidden($register);
}
var_dump(spl_autoload_function_loaders() === spl_autoload_functions());
ob_start();
function_exists('absent');
$functions = ob_get_clean();
ob_start();
class_exists('absent');
var_dump($functions === ob_get_clean());
echo implode("\n", array_unique(explode("\n", $functions)));
var_dump(array_map('spl_autoload_unregister_function_loader', $callables) === array_map('spl_autoload_unregister', $callables));
var_dump(count(spl_autoload_function_loaders()));
?>
--EXPECT--
bool(true)
bool(true)
function
static in Kinds
static in Heir
method
invokable
closure
__call one
__call ONE
__callStatic two
__call three
private
bool(true)
int(1)
