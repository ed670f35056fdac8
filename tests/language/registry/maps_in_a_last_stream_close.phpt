--TEST--
Maps answer in a stream_close() that runs as PHP closes the last streams
--FILE--
<?php

class Journal
{
    public $context;

    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function stream_open()
    {
        return true;
    }

    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function stream_close()
    {
        // PHP's own output is shut down by now.
        $output = fopen('php://stdout', 'w');
        foreach ([fn () => late_function(), fn () => LATE_CONSTANT, fn () => LateClass::NAME] as $use) {
            try {
                fwrite($output, $use() . "\n");
            } catch (Error $error) {
                fwrite($output, $error->getMessage() . "\n");
            }
        }
    }
}
$directory = __DIR__ . '/../../fixtures/late';
autoload_add_function_map(['late_function' => "$directory/function.php"]);
autoload_add_constant_map(['LATE_CONSTANT' => "$directory/constant.php"]);
autoload_set_classmap(['lateclass' => "$directory/class.php"]);
stream_wrapper_register('journal', Journal::class);
$journal = fopen('journal://', 'w');
echo "end of the script\n";
?>
--EXPECT--
end of the script
function
constant
class
