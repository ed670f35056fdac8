--TEST--
A name that failed is asked for again
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

$answers = ['decline', 'throw', 'define'];
spl_autoload_register_function_loader(function ($name) use (&$answers) {
    match (array_shift($answers)) {
        'decline' => null,
        'throw' => throw new Exception('not now'),
        'define' => define_function($name),
    };
});
for ($i = 0; $i < 4; $i++) {
    attempt(fn () => eventually());
}
?>
--EXPECT--
Error: Call to undefined function eventually()
Exception: not now
"eventually"
"eventually"
