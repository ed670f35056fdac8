--TEST--
A bad value, a missing file or a fault in the file is a clear error
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/process.php';

$directory = temporary_directory(['throws.php' => '<?php throw new Exception("from the file");', 'unparsed.php' => '<?php )']);
autoload_add_function_map(['bad' => [], 'gone' => "$directory/gone.php", 'throws' => "$directory/throws.php"]);
autoload_add_constant_map(['BAD' => null, 'GONE' => '', 'UNPARSED' => "$directory/unparsed.php", 'NUL' => "a\0b"]);
attempt(fn () => bad());
attempt(fn () => @gone());
attempt(fn () => throws());
attempt(fn () => BAD);
attempt(fn () => @defined('GONE'));
attempt(fn ($value = UNPARSED) => 0);
attempt(fn () => @constant('NUL') ?? 0);
?>
--EXPECTF--
TypeError: Error during autoloading from function map. Entry "bad" expected a string value, array given
Error: Error during autoloading from function map. Entry "gone" failed to open "%s"
  previous Error: Failed opening required '%s' (include_path='%s')
Exception: from the file
TypeError: Error during autoloading from constant map. Entry "BAD" expected a string value, null given
Error: Error during autoloading from constant map. Entry "GONE" failed to open ""
  previous Error: Failed opening required '' (include_path='%s')
ParseError: Unmatched ')'
Error: Error during autoloading from constant map. Entry "NUL" failed to open "a
  previous Error: Failed opening required 'a' (include_path='%s')
