--TEST--
An exception from freeing a loop's subject on an early exit is thrown at the loop's end
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Subject
{
    public $item = 1;

    public function __destruct()
    {
        throw new Exception('freed');
    }
}

function by_return($leave)
{
    try {
        foreach (new Subject() as $item) {
            if ($leave) {
                return 'returned';
            }
            try {
                echo lazy_a(), lazy_b(), defined('LAZY_C'), defined('LAZY_D'), LAZY_E, $item, $item, $item;
            } catch (Exception) {
                return 'caught inside';
            }
        }
    } catch (Exception) {
        return 'caught outside';
    }
}

function by_break($leave)
{
    try {
        foreach ([new Noisy('the outer subject')] as $outer => $_) {
            unset($_);
            switch (new Subject()) {
                default:
                    if ($leave) {
                        break 2;
                    }
                    try {
                        echo lazy_a(), lazy_b(), defined('LAZY_C'), defined('LAZY_D'), LAZY_E, $outer, $outer, $outer;
                    } catch (Exception) {
                        return 'caught inside';
                    }
            }
        }
    } catch (Exception) {
        return 'caught outside';
    }
}

attempt(fn () => by_return(true));
attempt(fn () => by_break(true));
?>
--EXPECT--
"caught outside"
destroyed the outer subject
"caught outside"
