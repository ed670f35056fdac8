--TEST--
A return value survives the finally blocks of a scope function or a parent
--INI--
error_reporting=E_ALL & ~E_DEPRECATED
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

function busy($text)
{
    return strlen("$text and $text" . implode(',', [$text, strtoupper($text)]));
}

function in_parent($text)
{
    $twice = fn () {
        return "$text$text";
    };
    try {
        foreach ([1, 2] as $round) {
            try {
                if ($round === 2) {
                    return $text === '' ? [$twice()] : "<$text|{$twice()}|$round>";
                }
            } finally {
                $first = [busy($text) + busy($twice()), busy("$text!")];
            }
        }
    } finally {
        $second = [busy($text) . busy($text), "$text-$round-$text"];
    }
}

function in_scope_function($text): array
{
    $run = fn (int $case): string {
        try {
            if ($case === 0) {
                return strrev($text);
            }
            return $text . $case;
        } finally {
            $lengths[] = busy($text) * busy("$case");
            if ($case === 2) {
                return ucfirst($text);
            }
        }
    };
    return [$run(0), $run(1), $run(2), count($lengths)];
}

function &by_reference(array &$list)
{
    try {
        return $list[0];
    } finally {
        (fn () {
            $list[] = busy($list[0]) + busy('');
        })();
    }
}

function generator($text)
{
    try {
        return [$text, strrev($text)];
    } finally {
        yield (fn () {
            return busy($text) + busy($text);
        })();
    }
}

$text = str_repeat('ab', 2);
attempt(fn () => in_parent($text));
attempt(fn () => in_scope_function($text));
$list = [$text];
$first = &by_reference($list);
$first .= '!';
attempt(fn () => $list);
$generator = generator($text);
attempt(fn () => [...$generator, $generator->getReturn()]);
?>
--EXPECT--
"<abab|abababab|2>"
["baba","abab1","Abab",3]
["abab!",28]
[44,["abab","baba"]]
