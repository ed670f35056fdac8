--TEST--
The parent's variables are freed while the closure still works, and their references are no escape
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

class Defer
{
    public $cycle;

    public function __construct(private $work)
    {
    }

    public function __destruct()
    {
        ($this->work)();
    }
}

function deferred($throws)
{
    $defer = new Defer(fn () {
        echo "deferred sees $text\n";
        $throws && throw new Exception('from the destructor');
    });
    $text = str_repeat('later', 2);
    try {
        return $text;
    } catch (Exception) {
        return 'the parent caught it';
    }
}
attempt(fn () => deferred(false));
attempt(fn () => deferred(true));

function only_locals()
{
    $list = [fn () {
    }];
    $object = new stdClass();
    [$object->self, $object->list] = [$object, $list];
    extract(['dynamic' => $list]);
    return 'no escape';
}
attempt(only_locals(...));

function throws()
{
    $noisy = new Noisy('local');
    (fn () {
        $made = new Noisy('made inside');
        throw new Exception('through both');
    })();
}
attempt(throws(...));
?>
--EXPECT--
deferred sees laterlater
"laterlater"
deferred sees laterlater
Exception: from the destructor
"no escape"
destroyed local
destroyed made inside
Exception: through both
