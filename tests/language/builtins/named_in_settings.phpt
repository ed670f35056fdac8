--TEST--
Callbacks that a setting names load
--INI--
zend.assertions=1
unserialize_callback_func=lazy_unserialize
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('echo __FUNCTION__, " ran\n"; class_exists("Late") || eval("class Late {}");');
attempt(fn () => unserialize('O:4:"Late":0:{}')::class);
@ini_set('assert.callback', 'lazy_assert');
attempt(fn () => assert($GLOBALS['argc'] > 0));
attempt(fn () => assert(false));
attempt(fn () => (bool) @assert_options(constant('ASSERT_CALLBACK'), 'lazy_assert_option'));
?>
--EXPECT--
asked for lazy_unserialize
lazy_unserialize ran
"Late"
true
asked for lazy_assert
lazy_assert ran
AssertionError: assert(false)
asked for lazy_assert_option
true
