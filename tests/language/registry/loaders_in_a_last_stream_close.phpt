--TEST--
Loaders work in a stream_close() that runs as PHP closes the last streams
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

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
        foreach ([fn () => called(), fn () => array_map('passed', [1])[0], fn () => FETCHED, fn ($n = AS_DEFAULT) => $n] as $use) {
            try {
                fwrite($output, $use() . "\n");
            } catch (Error $error) {
                fwrite($output, $error->getMessage() . "\n");
            }
        }
    }
}
spl_autoload_register_function_loader(fn ($name) => define_function($name));
php\autoload_register(fn ($name) => define($name, strtolower($name)), php\AUTOLOAD_CONSTANT);
stream_wrapper_register('journal', Journal::class);
$journal = fopen('journal://', 'w');
echo "end of the script\n";
?>
--EXPECT--
end of the script
called
passed
fetched
as_default
