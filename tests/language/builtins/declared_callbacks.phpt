--TEST--
Built-ins whose signature says callable load it
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return __FUNCTION__ === "lazy_iterator" ?: 1;');
$list = [2, 1];
attempt(fn () => array_map('lazy_map', $list));
attempt(fn () => array_filter(callback: 'lazy_filter', array: $list));
attempt(fn () => usort($list, 'lazy_sort'));
attempt(fn () => preg_replace_callback('/a/', 'lazy_replace', 'a'));
attempt(fn () => iterator_to_array(new CallbackFilterIterator(new ArrayIterator($list), 'lazy_iterator')));
attempt(fn () => new RecursiveCallbackFilterIterator(new RecursiveArrayIterator([]), 'lazy_recursive'));
attempt(fn () => (new Fiber('lazy_fiber'))->start());
attempt(fn () => (new ArrayObject($list))->uasort('lazy_array_object'));
attempt(fn () => (new ArrayObject($list))->uksort('absent'));
attempt(fn () => array_map(...)('lazy_through_closure', $list));
attempt(fn () => (new ReflectionFunction('array_map'))->invoke('lazy_through_reflection', $list));
attempt(fn () => array_map('absent', $list));
attempt(fn () => register_shutdown_function('lazy_shutdown'));
attempt(fn () => spl_autoload_register_function_loader('lazy_loader'));
class Forwarder extends CallbackFilterIterator
{
    public static function forward()
    {
        return forward_static_call('lazy_forwarded');
    }
}
attempt(Forwarder::forward(...));
attempt(fn () => new Forwarder(new EmptyIterator(), 'lazy_subclass'));
?>
--EXPECT--
asked for lazy_map
[1,1]
asked for lazy_filter
[2,1]
asked for lazy_sort
true
asked for lazy_replace
"1"
asked for lazy_iterator
[2,1]
asked for lazy_recursive
{}
asked for lazy_fiber
null
asked for lazy_array_object
true
asked for absent
TypeError: uksort(): Argument #2 ($callback) must be a valid callback, function "absent" not found or invalid function name
asked for lazy_through_closure
[1,1]
asked for lazy_through_reflection
[1,1]
asked for absent
TypeError: array_map(): Argument #1 ($callback) must be a valid callback or null, function "absent" not found or invalid function name
asked for lazy_shutdown
null
asked for lazy_loader
true
asked for lazy_forwarded
1
asked for lazy_subclass
{}
