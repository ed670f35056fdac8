--TEST--
compact, extract, $$name, include and eval work on the parent's variables
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

function parent_function($file)
{
    [$one, $name, $onlyInParent] = [1, 'two', 'before'];
    $run = fn () {
        $$name = 2;
        extract(['three' => 3, 'one' => 'extracted']);
        eval('$four = $two * 2; $onlyInParent .= " eval"; unset($name);');
        include $file;
        unset($file);
        return [compact('one', 'onlyInParent'), array_keys(get_defined_vars())];
    };
    return [$run(), $one, $two, $three, $four, $five, $onlyInParent, isset($name)];
}
$directory = temporary_directory([
    'file.php' => '<?php $five = $four + 1; (fn () { $onlyInParent .= " include"; })();',
    'loaded.php' => '<?php $text = str_repeat("loaded ", 2); class Loaded {}',
]);
attempt(fn () => parent_function("$directory/file.php"));

function with_default_class_loader()
{
    $text = str_repeat('own ', 2);
    (fn () {
        new Loaded();
    })();
    return $text;
}
set_include_path($directory);
spl_autoload_register();
attempt(with_default_class_loader(...));
?>
--EXPECT--
[[{"one":"extracted","onlyInParent":"before eval include"},["one","onlyInParent","run","two","three","four","five"]],"extracted",2,3,4,5,"before eval include",false]
"loaded loaded "
