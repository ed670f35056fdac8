--TEST--
Each misuse of a directive has its message and line, also under php -l
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

$global = "declare(function_and_const_lookup='global');";
$cases = [];
foreach (['function_and_const_lookup' => "'global'", 'strict_namespace' => '1'] as $name => $on) {
    array_push(
        $cases,
        "echo 1;\ndeclare($name=X) {}",
        "echo 1;\ndeclare($name=2) {}",
        ";\ndeclare($name=$on);",
        "declare(ticks=1) {\ndeclare($name=$on); }",
        "f(function () {\n\ndeclare($name=$on); });",
        "\ndeclare($name=2) {}",
        "\ndeclare($name='Global');",
        "\ndeclare($name='1');",
    );
}
array_push(
    $cases,
    "$global\ndeclare(strict_namespace=1);",
    "$global declare(strict_namespace=0); namespace N; \$f = function () {}; class C { const X = 1; function f() {} }",
    "$global namespace N\\S;\nfunction f() {}\nuse function N\\S\\f;",
    "$global namespace N; use function N\\f;\nfunction f() {\nif (1) { function g() {} } }",
    "$global namespace N { use const N\\A; } namespace N { use const N\\a;\nconst a = 1,\nA = 2; }",
    "$global namespace N;\nuse function printf, strlen as STRLEN, count as size;\nuse const X, Y as y;",
);
$directory = temporary_directory();
foreach ($cases as $code) {
    file_put_contents("$directory/a.php", "<?php $code");
    $output = run([...php_command(['fatal_error_backtraces' => 0]), '-l', 'a.php'], directory: $directory);
    echo implode("\n", preg_grep('/^(Fatal|Warning|No syntax)/', explode("\n", $output))), "\n";
}
?>
--EXPECT--
Fatal error: declare(function_and_const_lookup) value must be a literal in a.php on line 2
Fatal error: function_and_const_lookup declaration must be the very first statement in the script in a.php on line 2
Fatal error: function_and_const_lookup declaration must be the very first statement in the script in a.php on line 2
Fatal error: function_and_const_lookup declaration must be the very first statement in the script in a.php on line 2
Fatal error: function_and_const_lookup declaration must be the very first statement in the script in a.php on line 3
Fatal error: function_and_const_lookup declaration must not use block mode in a.php on line 2
Fatal error: declare(function_and_const_lookup) value must be the string 'global' or 'default' in a.php on line 2
Fatal error: declare(function_and_const_lookup) value must be the string 'global' or 'default' in a.php on line 2
Fatal error: declare(strict_namespace) value must be a literal in a.php on line 2
Fatal error: strict_namespace declaration must be the very first statement in the script in a.php on line 2
Fatal error: strict_namespace declaration must be the very first statement in the script in a.php on line 2
Fatal error: strict_namespace declaration must be the very first statement in the script in a.php on line 2
Fatal error: strict_namespace declaration must be the very first statement in the script in a.php on line 3
Fatal error: strict_namespace declaration must not use block mode in a.php on line 2
Fatal error: strict_namespace declaration must have 0 or 1 as its value in a.php on line 2
Fatal error: strict_namespace declaration must have 0 or 1 as its value in a.php on line 2
Fatal error: Cannot declare both function_and_const_lookup='global' and strict_namespace=1 in a.php on line 2
No syntax errors detected in a.php
Fatal error: Cannot declare function N\S\f because the name is already in use due to declare(function_and_const_lookup='global'). Add 'use function N\S\f;' above to fix that in a.php on line 2
Fatal error: Cannot declare function N\g because the name is already in use due to declare(function_and_const_lookup='global'). Add 'use function N\g;' above to fix that in a.php on line 3
Fatal error: Cannot declare const N\A because the name is already in use due to declare(function_and_const_lookup='global'). Add 'use const N\A;' above to fix that in a.php on line 3
Warning: The 'use function printf;' is redundant due to 'declare(function_and_const_lookup="global")' in a.php on line 2
Warning: The 'use function strlen;' is redundant due to 'declare(function_and_const_lookup="global")' in a.php on line 2
Warning: The 'use const X;' is redundant due to 'declare(function_and_const_lookup="global")' in a.php on line 3
No syntax errors detected in a.php
