--TEST--
Loaders work in shutdown functions, destructors, output callbacks and the session's save handler
--EXTENSIONS--
session
--INI--
session.use_cookies=0
session.cache_limiter=
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(fn ($name) => define_function($name));
class Late
{
    public function __destruct()
    {
        echo in_destructor(), "\n";
    }
}
class Handler extends SessionHandler
{
    public function write($id, $data): bool
    {
        fwrite(STDOUT, in_save_handler() . "\n");
        return parent::destroy($id);
    }
}
session_save_path(sys_get_temp_dir());
session_set_save_handler(new Handler(), false);
session_start();
$_SESSION['key'] = 1;
$late = new Late();
register_shutdown_function(fn () => print(in_shutdown_function() . "\n"));
ob_start(fn ($output) => $output . in_output_callback() . "\n");
?>
--EXPECT--
in_shutdown_function
in_destructor
in_output_callback
in_save_handler
