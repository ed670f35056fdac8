--TEST--
What each site throws when a loader throws, whether or not it defined the function
--FILE--
<?php

namespace App;

require __DIR__ . '/../../support/helpers.php';

spl_autoload_register_function_loader(function ($name) {
    if (str_contains($name, 'defined')) {
        define_function($name);
    }
    throw new \LogicException('from the loader');
});
spl_autoload_register_function_loader(fn () => print("the pass went on\n"));
$sites = [
    'direct' => fn ($name) => $name[0] === 'a' ? \absent() : \defined_direct(),
    'namespaced' => fn ($name) => $name[0] === 'a' ? absent() : defined_namespaced(),
    'variable' => fn ($name) => $name(),
    'temporary' => fn ($name) => "{$name}_"(),
    'function_exists' => fn ($name) => \function_exists($name),
    'is_callable' => fn ($name) => \is_callable($name),
    'parameter' => fn (callable $name) => 0,
    'variadic' => fn (callable ...$name) => 0,
    'array_map' => fn ($name) => \array_map($name, []),
    'inlined' => fn ($name) => \call_user_func($name),
    'inlined_array' => fn ($name) => \call_user_func_array($name, []),
    'called' => fn ($name) => call_user_func($name),
    'called_array' => fn ($name) => call_user_func_array($name, []),
    'fromCallable' => fn ($name) => \Closure::fromCallable($name),
    'return' => __NAMESPACE__ . '\returns',
    'reflection' => fn ($name) => new \ReflectionFunction($name),
];
function returns($name): callable
{
    return $name;
}
foreach ($sites as $label => $site) {
    echo "-- $label\n";
    attempt(fn () => $site('absent'));
    attempt(fn () => $site("defined_$label"));
}
?>
--EXPECT--
-- direct
LogicException: from the loader
LogicException: from the loader
-- namespaced
LogicException: from the loader
LogicException: from the loader
-- variable
LogicException: from the loader
LogicException: from the loader
-- temporary
LogicException: from the loader
LogicException: from the loader
-- function_exists
LogicException: from the loader
LogicException: from the loader
-- is_callable
LogicException: from the loader
LogicException: from the loader
-- parameter
LogicException: from the loader
LogicException: from the loader
-- variadic
LogicException: from the loader
LogicException: from the loader
-- array_map
LogicException: from the loader
LogicException: from the loader
-- inlined
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
  previous LogicException: from the loader
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "defined_inlined" not found or invalid function name
  previous LogicException: from the loader
-- inlined_array
TypeError: call_user_func_array(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
  previous LogicException: from the loader
TypeError: call_user_func_array(): Argument #1 ($callback) must be a valid callback, function "defined_inlined_array" not found or invalid function name
  previous LogicException: from the loader
-- called
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
  previous LogicException: from the loader
TypeError: call_user_func(): Argument #1 ($callback) must be a valid callback, function "defined_called" not found or invalid function name
  previous LogicException: from the loader
-- called_array
TypeError: call_user_func_array(): Argument #1 ($callback) must be a valid callback, function "absent" not found or invalid function name
  previous LogicException: from the loader
TypeError: call_user_func_array(): Argument #1 ($callback) must be a valid callback, function "defined_called_array" not found or invalid function name
  previous LogicException: from the loader
-- fromCallable
TypeError: Failed to create closure from callable: function "absent" not found or invalid function name
  previous LogicException: from the loader
TypeError: Failed to create closure from callable: function "defined_fromCallable" not found or invalid function name
  previous LogicException: from the loader
-- return
TypeError: App\returns(): Return value must be of type callable, string returned
  previous LogicException: from the loader
TypeError: App\returns(): Return value must be of type callable, string returned
  previous LogicException: from the loader
-- reflection
ReflectionException: Function absent() does not exist
  previous LogicException: from the loader
ReflectionException: Function defined_reflection() does not exist
  previous LogicException: from the loader
