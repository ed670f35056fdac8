--TEST--
function_autoload.log writes one line for each miss, with what answered it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory(['mapped.php' => '<?php function mapped() {}']);
ini_set('error_log', "$directory/log");
function_exists('before_it_is_on');
ini_set('function_autoload.log', '1');
function_exists('with_no_loader');

class Loader
{
    public static function load($name, $type)
    {
        match ($name) {
            'loaded' => define_function($name),
            'LOADED' => define($name, 1),
            'throws' => throw new Exception(),
            default => null,
        };
    }
}
php\autoload_register(Loader::load(...), php\AUTOLOAD_FUNCTION | php\AUTOLOAD_CONSTANT | php\AUTOLOAD_STREAM);
autoload_add_function_map([]);
autoload_add_function_map(['mapped' => "$directory/mapped.php"]);
for ($round = 0; $round < 2; $round++) {
    mapped(loaded(LOADED));
}
try {
    throws();
} catch (Exception) {
}
function_exists("line\n\"break\" 100% \xff");
@is_file('absent://file');
ini_set('function_autoload.log', 'off');
function_exists('after_it_is_off');
echo preg_replace('/^\[.*?\] /m', '', str_replace([$directory, __FILE__], ['DIR', 'FILE'], file_get_contents("$directory/log")));
?>
--EXPECT--
function_autoload: function "with_no_loader" at "FILE":11: no map or loader defined it
function_autoload: function "mapped" at "FILE":29: loaded by map 2 from "DIR/mapped.php"
function_autoload: function "loaded" at "FILE":29: loaded by loader "Loader::load" of "FILE":15
function_autoload: constant "LOADED" at "FILE":29: loaded by loader "Loader::load" of "FILE":15
function_autoload: function "throws" at "FILE":32: an exception ended the search
function_autoload: function "line%0A%22break%22 100%25 %FF" at "FILE":35: no map or loader defined it
function_autoload: stream wrapper "absent" at "FILE":36: no map or loader defined it
