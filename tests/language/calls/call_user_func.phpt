--TEST--
call_user_func() and its kind load, inlined or not
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return [__FUNCTION__, ...$args];');
attempt(fn () => \call_user_func('lazy_inlined', 1));
attempt(fn () => \call_user_func_array('\lazy_inlined_array', [1, 'b' => 2]));
attempt(fn () => \call_user_func(strtolower('LAZY_TEMPORARY'), 1));
attempt(fn () => \call_user_func_array('lazy_slice', \array_slice([1, 2, 3], 1)));
attempt(fn () => call_user_func('lazy_called', 1));
attempt(fn () => call_user_func_array('lazy_called_array', [1]));
attempt(fn () => \call_user_func(callback: 'lazy_named'));
attempt(fn () => \call_user_func('absent'));
attempt(fn () => call_user_func('absent'));
?>
--EXPECT--
asked for lazy_inlined
["lazy_inlined",1]
asked for lazy_inlined_array
{"0":"lazy_inlined_array","1":1,"b":2}
asked for lazy_temporary
["lazy_temporary",1]
asked for lazy_slice
["lazy_slice",2,3]
asked for lazy_called
["lazy_called",1]
asked for lazy_called_array
["lazy_called_array",1]
asked for lazy_named
["lazy_named"]
asked for absent
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
asked for absent
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
