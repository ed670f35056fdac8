<?php

// A built-in as the loader, since a closure or a function of our own would show in the tests' output.
if (extension_loaded('function_autoload')) {
    spl_autoload_register_function_loader('str_rot13');
}
