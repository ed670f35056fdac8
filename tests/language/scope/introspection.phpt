--TEST--
A scope function shows as an ordinary closure, but for isScopeFunction()
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function parent_function($given)
{
    $ordinary = function (int $a = 1): array {
        return [];
    };
    /** The comment. */
    $scoped = #[Marked] fn (int $a = 1): array {
        return [array_map(fn ($frame) => [substr($frame['function'], 0, 8), $frame['args']], debug_backtrace(0, 2)), __LINE__];
    };
    echo json_encode($scoped(2)), "\n";
    $plain = fn ($closure) => preg_replace('/\d+/', '', print_r($closure, true));
    var_dump($plain($scoped) === $plain($ordinary), spl_object_id($scoped) - spl_object_id($ordinary));
    $reflection = new ReflectionFunction($scoped);
    echo json_encode([
        $reflection->getDocComment(),
        $reflection->getAttributes()[0]->getName(),
        $reflection->getStaticVariables(),
        $reflection->getClosureUsedVariables(),
        $reflection->getEndLine() - $reflection->getStartLine(),
        $reflection->isStatic(),
    ]), "\n";
    $all = [$reflection, new ReflectionFunction($ordinary), new ReflectionFunction('strlen'), new ReflectionFunction(__FUNCTION__)];
    $all[] = new ReflectionMethod(Noisy::class, '__destruct');
    return array_map(fn ($function) => $function->isScopeFunction(), $all);
}
attempt(fn () => parent_function('given'));
?>
--EXPECT--
[[["{closure",[2]],["parent_f",["given"]]],12]
bool(true)
int(1)
["\/** The comment. *\/","Marked",[],[],2,false]
[true,false,false,false,false]
