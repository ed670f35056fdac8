<?php

/** Defines a function, in a namespace if its name has one. By default it returns its own name. */
function define_function($name, $body = 'return __FUNCTION__;')
{
    $parts = explode('\\', $name);
    $short = array_pop($parts);
    eval('namespace ' . implode('\\', $parts) . " { function $short(...\$args) { $body } }");
}

/** Registers a loader that reports each name, and defines those that have "lazy" in them. */
function register_lazy_loader($body = 'return __FUNCTION__;')
{
    spl_autoload_register_function_loader(function ($name) use ($body) {
        echo "asked for $name\n";
        if (stripos($name, 'lazy') !== false) {
            define_function($name, $body);
        }
    });
}

/** Prints what the code returns, or the chain of exceptions that it throws. */
function attempt($code)
{
    try {
        echo json_encode($code(), JSON_UNESCAPED_SLASHES), "\n";
    } catch (Throwable $thrown) {
        for ($prefix = ''; $thrown; $thrown = $thrown->getPrevious(), $prefix = '  previous ') {
            $message = preg_replace('/, called in .*/', '', $thrown->getMessage());
            echo $prefix, $thrown::class, ': ', preg_replace('/\{closure.*?\}(?=\()/', '{closure}', $message), "\n";
        }
    }
}

/** Says when it is destroyed. */
class Noisy
{
    public function __construct(private $name)
    {
    }

    public function __destruct()
    {
        echo "destroyed $this->name\n";
    }
}

/** Registers a loader that reports each constant, and defines those that have "LAZY" in them. */
function register_constant_loader()
{
    php\autoload_register(function ($name) {
        echo "asked for $name\n";
        str_contains($name, 'LAZY') && define($name, strtolower($name));
    }, php\AUTOLOAD_CONSTANT);
}

/** Whether this PHP has php-src-patch. */
function is_patched()
{
    return preg_match('/\bpatched$/', dirname(getenv('TEST_EXTENSION'))) === 1;
}
