--TEST--
Seeded changes to the chain, during nested passes too, agree with a simple model
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

/** The chain as a list with gaps. Each pass keeps an index into it. */
class Model
{
    private $slots = [];
    private $prepended = 0;

    public function add($loader, $prepend)
    {
        if (!in_array($loader, $this->slots, true)) {
            $prepend ? array_unshift($this->slots, $loader) : array_push($this->slots, $loader);
            $this->prepended += (int) $prepend;
        }
        return true;
    }

    public function remove($loader)
    {
        $index = array_search($loader, $this->slots, true);
        return $index !== false && !$this->slots[$index] = null;
    }

    public function all()
    {
        return array_values(array_filter($this->slots));
    }

    public function pass($name)
    {
        [$ran, $skip] = [[], false];
        for ($i = -$this->prepended; $i + $this->prepended < count($this->slots); $i++) {
            $loader = $this->slots[$i + $this->prepended];
            if ($loader && $skip) {
                $skip = false;
            } elseif ($loader && !in_array($loader, $ran, true)) {
                ($ran[] = $loader)($name);
                $skip = !$this->slots[$i + $this->prepended];
            }
        }
    }
}

function history($seed, $add, $remove, $all, $pass)
{
    mt_srand($seed);
    [$log, $loaders, $depth] = [[], [], 0];
    $act = function () use (&$log, &$loaders, &$depth, $add, $remove, $all, $pass) {
        $loader = $loaders[mt_rand(0, 5)];
        $log[] = match (mt_rand(0, 7)) {
            0, 1 => $add($loader, false),
            2 => $add($loader, true),
            3, 4 => $remove($loader),
            5 => array_map(fn ($loader) => array_search($loader, $loaders, true), $all()),
            6, 7 => $depth < 2 && [$pass('name' . $depth++), $depth--],
        };
    };
    foreach (range(0, 5) as $n) {
        $loaders[] = function ($name) use ($n, &$log, $act) {
            $log[] = "$n:$name";
            for ($actions = mt_rand(0, 3); $actions > 0; $actions--) {
                $act();
            }
        };
    }
    array_map($act, range(1, 60));
    array_map($remove, $all());
    return $log;
}

$real = ['spl_autoload_register_function_loader', 'spl_autoload_unregister_function_loader', 'spl_autoload_function_loaders'];
$events = 0;
foreach (range(1, 200) as $seed) {
    $model = new Model();
    $expected = history($seed, $model->add(...), $model->remove(...), $model->all(...), $model->pass(...));
    $events += count($expected);
    if (history($seed, ...$real, pass: 'function_exists') !== $expected) {
        echo "seed $seed DIFFERS\n";
    }
}
var_dump($events > 20_000);
?>
--EXPECT--
bool(true)
