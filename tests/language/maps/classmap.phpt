--TEST--
The classmap is asked before the class loaders, and a matching key is final
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory(['a.php' => '<?php namespace App; class A {}', 'b.php' => '<?php class B {}', 'empty.php' => '']);
var_dump(autoload_get_classmap());
$map = ['app\a' => "$directory/a.php", 'b' => "$directory/b.php", 'bad' => 1, 'wrong' => "$directory/empty.php"];
autoload_set_classmap(mapping: $map += ['gone' => "$directory/gone.php"]);
var_dump(autoload_get_classmap() === $map);
attempt(fn () => autoload_set_classmap([]));
attempt(fn () => (new APP\a())::class);
spl_autoload_register(fn ($name) => print("loader for $name\n"));
attempt(fn () => class_exists('Unmapped'));
attempt(fn () => [spl_autoload_call('B'), class_exists('B', false), spl_autoload_call('Unmapped')]);
attempt(fn () => new Bad());
attempt(fn () => class_exists('Wrong'));
attempt(fn () => @new Gone());
attempt(fn () => spl_autoload_call('bad'));
?>
--EXPECTF--
array(0) {
}
bool(true)
Error: Classmap Autoloader can only be initialized once per request.
"App\\A"
loader for Unmapped
false
loader for Unmapped
[null,true,null]
TypeError: Error during autoloading from classmap. Entry "bad" expected a string value, int given
Error: Error during autoloading from classmap. Entry "wrong" failed to load the class from "%s" (Class undefined after file included)
Error: Error during autoloading from classmap. Entry "gone" failed to open "%s"
  previous Error: Failed opening required '%s' (include_path='%s')
TypeError: Error during autoloading from classmap. Entry "bad" expected a string value, int given
