<?php

namespace FunctionAutoload\Composer\Tests\Generator;

/** What one script printed with the extension and without it, and what that shows. */
final class Outcome
{
    private const INCLUDED = '/^# included (\d+)\n/m';

    public function __construct(public $script, public $mode, public $lazy, public $eager)
    {
    }

    /** A program that is fatal when eager may go on when lazy, so it proves nothing. */
    public function isVoid()
    {
        return preg_match('/^(Fatal|Parse) error: |\[status \d+\]$|^\[no reply\]/m', $this->eager) === 1;
    }

    public function differs()
    {
        return !$this->isVoid()
            && preg_replace(self::INCLUDED, '', $this->lazy) !== preg_replace(self::INCLUDED, '', $this->eager);
    }

    /** The share of the eager run's files that the lazy one had not included when the autoloaders had run. */
    public function spared()
    {
        $included = fn ($output) => preg_match_all(self::INCLUDED, $output, $counts) ? array_sum($counts[1]) : 0;
        return $this->isVoid() ? 0 : 1 - $included($this->lazy) / $included($this->eager);
    }
}
