--TEST--
Every PHP example in the docs prints what the docs say
--FILE--
<?php

require __DIR__ . '/../../support/process.php';

// A block whose first line is "<?php // path" is a file for later ones. Any other is run, and its output follows it.
$root = dirname(__DIR__, 3);
$count = 0;
foreach (["$root/README.md", ...glob("$root/docs/*.md"), "$root/php-src-patch/README.md"] as $page) {
    preg_match_all('/^```(\w*)\n(.*?)^```$/ms', file_get_contents($page), $blocks, PREG_SET_ORDER);
    $directory = temporary_directory();
    foreach ($blocks as $index => [, $language, $code]) {
        if ($language === 'php' && preg_match('~^<\?php // (\S+)\n~', $code, $match)) {
            write_files($directory, [$match[1] => $code]);
        } elseif ($language === 'php') {
            write_files($directory, ['main.php' => str_starts_with($code, '<?php') ? $code : "<?php $code"]);
            $output = str_replace($directory, '/app', run([...php_command(), "$directory/main.php"]));
            [, $next, $expected] = $blocks[$index + 1] ?? ['', '', ''];
            $next === 'text' && trim($expected) === trim($output) ? $count++ : print(basename($page) . ":\n$code\n$output\n");
        }
    }
}
var_dump($count >= 8);
?>
--EXPECT--
bool(true)
