--TEST--
The manual trigger passes any name on untouched, and stops once the function is defined
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

spl_autoload_call_function_loader('with no loader');
spl_autoload_register_function_loader(function ($name) {
    echo "first: $name\n";
    $name === '\Wanted' && define_function('wanted');
});
spl_autoload_register_function_loader(fn ($name) => print("second: $name\n"));
foreach (['absent', '../not a name', '', '\Wanted', 'strlen'] as $name) {
    attempt(fn () => spl_autoload_call_function_loader(function_name: $name));
}
attempt(fn () => spl_autoload_register_function_loader('spl_autoload_call_function_loader'));
attempt(fn () => spl_autoload_register_function_loader(spl_autoload_call_function_loader(...)));
attempt(fn () => spl_autoload_unregister_function_loader('spl_autoload_call_function_loader'));
?>
--EXPECT--
first: absent
second: absent
null
first: ../not a name
second: ../not a name
null
first: 
second: 
null
first: \Wanted
null
first: strlen
null
ValueError: spl_autoload_register_function_loader(): Argument #1 ($callback) must not be the spl_autoload_call_function_loader() function
ValueError: spl_autoload_register_function_loader(): Argument #1 ($callback) must not be the spl_autoload_call_function_loader() function
false
