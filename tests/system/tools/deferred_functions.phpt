--TEST--
The rewriting of php-src's tests makes their functions lazy, and keeps their lines
--EXTENSIONS--
tokenizer
--FILE--
<?php

require __DIR__ . '/../../support/process.php';
require __DIR__ . '/../../php-src/Deferrer.php';

$source = <<<'PHP'
    <?php
    declare(strict_types=1);
    namespace App;
    echo count(get_defined_functions()['user']) - count(preg_grep('/__declare|^tests/', get_defined_functions()['user']));
    /** Kept. */
    #[Note([1])]
    function &lazy() { static $text = "{"; $line = __LINE__; return $line; }
    function strlen() { return 'eager'; }
    echo ' ', lazy(), ' ', strlen(), ' ', (new \ReflectionFunction('App\lazy'))->getDocComment(), "\n";
    PHP;
$directory = temporary_directory(['script.php' => (new Tests\Deferrer($source))->rewrite()]);
$settings = ['auto_prepend_file' => __DIR__ . '/../../php-src/declaring_loader.php'];
echo run([...php_command($settings), "$directory/script.php"]);
echo run([...php_command($settings, withExtension: false), "$directory/script.php"]);
?>
--EXPECT--
1 7 eager /** Kept. */
2 7 eager /** Kept. */
