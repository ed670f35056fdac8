--TEST--
Variables and temporaries that a JIT keeps in registers survive a miss in a hot loop
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => define_function($name, 'return 1;'));
function by_name()
{
    for ($i = $sum = 0, $x = 0.5; $i < 4000; $i++) {
        $sum = ($sum + $i) & 65535;
        $x = $x * 0.5 + $i;
        if ($i == 3000) {
            late(1);
        }
    }
    return "$sum $x\n";
}
function without_a_branch($names)
{
    for ($i = $sum = 0, $x = 0.5; $i < 4000; $i++) {
        $x = $x * 0.5 + $i;
        $name = $names[$i >> 11];
        $sum = ($sum + ($i * 3) + (int) $names[$i >> 10](1) + (int) $name(1)) & 65535;
        $sum = ($sum + ($i * 5) + (int) call_user_func($names[($i + 600) >> 12 << 2], 1)) & 65535;
    }
    return "$sum $x\n";
}
echo by_name(), without_a_branch(['abs', 'one', 'two', 'three', 'four']);
?>
--EXPECT--
2608 7996
32864 7996
