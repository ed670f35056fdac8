--TEST--
Strings, comments and methods that look like scope functions stay as they are
--FILE--
<?php

class Named
{
    public static function fn()
    {
        return 1;
    }
}

eval('class Reference { function &fn(): array { static $list = ["reference"]; return $list; } }
    switch (1) { case Named::fn(): { echo "case\n"; } }
    echo \'fn() { single }\', "fn() { double } {$_ENV[(fn () { return $_ENV[1] = 1; })()]}\n", <<<TEXT
        fn() { heredoc }
        TEXT, "\n"; // fn() { comment }
    /* fn() { */ echo (new Reference())->fn()[0], (fn (): ?int => 1)(), "\n";
    echo (FN /* a */ & /* b */ ($x = [1, (2)]): (Countable&Traversable)|array|null // c
    { return $x; })()[1]; ?> fn() { html } <?= __LINE__ . "\n";');
?>
--EXPECT--
case
fn() { single }fn() { double } 1
fn() { heredoc }
reference1
2 fn() { html } 8
