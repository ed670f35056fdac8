--TEST--
Names of 1 MB, and of every byte, are handled whole
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) use (&$asked) {
    $asked[] = $name;
    strlen($name) > 1000 && define_function($name, 'return strlen(__FUNCTION__);');
});
$long = str_repeat("Long\xff", 210_000);
var_dump($long(), eval("return {$long}2();"), array_map("{$long}34", [0]), $asked === [$long, "{$long}2", "{$long}34"]);
$asked = [];
foreach (range(0, 255) as $byte) {
    is_callable('a' . chr($byte));
}
echo preg_replace('/[\x80-\xff]{128}/', '+128', implode(array_map(fn ($name) => $name[1], $asked))), "\n";
?>
--EXPECT--
int(1050000)
int(1050001)
array(1) {
  [0]=>
  int(1050002)
}
bool(true)
0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ\_abcdefghijklmnopqrstuvwxyz+128
