--TEST--
The stubs agree with Reflection
--EXTENSIONS--
tokenizer
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function signature($function)
{
    $parameters = array_map(fn ($p) => [
        $p->name,
        (string) $p->getType(),
        $p->isPassedByReference(),
        $p->isVariadic(),
        $p->isOptional() ? $p->getDefaultValue() : 'required',
    ], $function->getParameters());
    return [$parameters, (string) $function->getReturnType()];
}

foreach (glob(__DIR__ . '/../../../stubs/*.php') as $file) {
    $code = substr(file_get_contents($file), strlen('<?php'));
    eval(preg_match('/^namespace /m', $code) ? preg_replace('/^namespace /m', '$0Stub\\\\', $code) : "namespace Stub; $code");
}
$stubbed = preg_filter('/^stub\\\\/', '', get_defined_functions()['user']);
foreach ($stubbed as $name) {
    $agrees = signature(new ReflectionFunction($name)) === signature(new ReflectionFunction("Stub\\$name"));
    echo $name, $agrees ? '' : ' DIFFERS', ' in ', (new ReflectionFunction($name))->getExtensionName(), "\n";
}
echo 'without a stub: ', json_encode(array_udiff(get_extension_funcs('function_autoload'), $stubbed, 'strcasecmp')), "\n";
foreach ((new ReflectionExtension('function_autoload'))->getConstants() as $name => $value) {
    echo $name, constant("Stub\\$name") === $value ? '' : ' DIFFERS', "\n";
}
?>
--EXPECT--
function_exists in Core
defined in Core
functionautoload\next_files in function_autoload
spl_autoload_register_function_loader in function_autoload
spl_autoload_unregister_function_loader in function_autoload
spl_autoload_function_loaders in function_autoload
spl_autoload_call_function_loader in function_autoload
autoload_set_classmap in function_autoload
autoload_get_classmap in function_autoload
autoload_add_function_map in function_autoload
autoload_get_function_maps in function_autoload
autoload_add_constant_map in function_autoload
autoload_get_constant_maps in function_autoload
autoload_add_dependency_map in function_autoload
php\autoload_register in function_autoload
php\autoload_unregister in function_autoload
php\autoload_list in function_autoload
without a stub: []
php\AUTOLOAD_CLASS
php\AUTOLOAD_FUNCTION
php\AUTOLOAD_CONSTANT
php\AUTOLOAD_STREAM
