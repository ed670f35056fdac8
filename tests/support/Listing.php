<?php

namespace Tests;

/** One function of opcache's dump, from which instructions can be removed. */
final class Listing
{
    private const JUMPS = '/^(JMP\w*|FE_(RESET|FETCH)_RW?|COALESCE|CATCH|FAST_CALL|ASSERT_CHECK|SWITCH_\w+|MATCH'
        . '|BIND_INIT_STATIC_OR_JMP)$/';
    /** PHP 8.2 escapes nothing, so an instruction's literals are taken as one. Or else a key of a jump table. */
    private const STRING = '/string\(\K".*"(?=\))| \K".*?"(?=: \d{4,},)/s';
    /** The dump shows places in the run-time cache for these alone. Edits move them, and so does a JIT. */
    private const CACHE_SLOT = '/ (JMP_FRAMELESS|CALLABLE_CONVERT_PARTIAL|DECLARE_LAMBDA_FUNCTION(?= \d+ \d))\K \d+/';

    public $title;
    public $temporaries;
    /** By their first number. Each has a result, an opcode, operands with "" for each string, and those strings. */
    public $ops = [];
    /** The slot, the first instruction, the one after the last, and the kind. */
    public $ranges = [];
    /** Rows of the exception table. */
    public $tryBlocks = [];

    /** The text of each function in a dump. */
    public static function split($dump)
    {
        return array_slice(preg_split('/\n(?=[^\n]+:\n     ; \(lines=)/', $dump), 1);
    }

    public function __construct($text)
    {
        preg_match('/^(.*):\n.*, (args=\d+, vars=\d+), tmps=(\d+).*\n.*\n +; (.*)\n/', $text, $head);
        [$this->title, $this->temporaries] = ["$head[1] ($head[2]) in $head[4]", (int) $head[3]];
        $body = trim(substr($text, strlen($head[0])));
        foreach (preg_split('/\n(?=\d{4,} [A-Z]|LIVE RANGES:|EXCEPTION TABLE:| {5}\d+[:,] [\d-])/', $body) as $line) {
            preg_match_all(self::STRING, $line, $strings);
            $line = preg_replace([self::STRING, self::CACHE_SLOT], ['""', ''], $line);
            if (preg_match('/^(\d{4,}) (?:(\S+) = )?(\w+)(.*)$/', $line, $part)) {
                $this->ops[(int) $part[1]] = (object) [
                    'result' => $part[2],
                    'opcode' => $part[3],
                    'operands' => $part[4],
                    'strings' => $strings[0],
                ];
            } elseif (preg_match('/^ +(\d+): (\d+) - (\d+) (.*)/', $line, $part)) {
                $this->ranges[] = [(int) $part[1], (int) $part[2], (int) $part[3], $part[4]];
            } elseif (preg_match('/^ +(\d+, .*)/', $line, $part)) {
                $this->tryBlocks[] = $part[1];
            } elseif ($line !== 'LIVE RANGES:' && $line !== 'EXCEPTION TABLE:') {
                throw new \RuntimeException("cannot read \"$line\" of $this->title");
            }
        }
    }

    public function opcode($index)
    {
        return $this->ops[$index]->opcode ?? '';
    }

    /** An instruction's first string. */
    public function name($index)
    {
        return str_replace('\\\\', '\\', substr($this->ops[$index]->strings[0] ?? '""', 1, -1));
    }

    /** Where an instruction can jump to. */
    public function targets($index)
    {
        preg_match_all('/ \K\d{4,}\b/', $this->ops[$index]->operands, $numbers);
        return preg_match(self::JUMPS, $this->opcode($index)) ? array_map('intval', $numbers[0]) : [];
    }

    /** Whatever led to these instructions now leads to the one after them. */
    public function remove($first, $count)
    {
        foreach (range($first, $first + $count - 1) as $index) {
            unset($this->ops[$index]);
        }
    }

    /** The code with its instructions numbered anew, and its temporaries named by the instruction that sets them. */
    public function lines()
    {
        [$numbers, $count] = [[], 0];
        for ($index = 0; $index <= array_key_last($this->ops) + 1; $index++) {
            $numbers[$index] = isset($this->ops[$index]) ? $count++ : $count;
        }
        $renumber = fn ($text) => preg_replace_callback('/(^| )\K\d{4,}\b/', fn ($n) => $numbers[(int) $n[0]], $text);

        [$lines, $names, $unread, $namesBefore] = [[], [], [], []];
        $read = function ($slot) use (&$names, &$unread) {
            unset($unread[$slot[2]]);
            return $slot[1] . ($names[$slot[2]] ?? '?');
        };
        foreach ($this->ops as $index => $op) {
            $namesBefore[] = $names;
            $operands = $this->targets($index) ? $renumber($op->operands) : $op->operands;
            $distance = fn ($n) => $numbers[$index + $n[0]] - $numbers[$index];
            $operands = preg_replace_callback('/loop-end\(\+\K\d+/', $distance, $operands);
            $operands = preg_replace_callback('/ \K([TVX])(\d+)\b/', $read, $operands);
            $result = $op->result;
            if (preg_match('/^([TV])(\d+)$/', $result, $slot)) {
                // The branches of an expression all set the one temporary.
                $names[$slot[2]] = $unread[$slot[2]] ??= $numbers[$index];
                $result = $slot[1] . $names[$slot[2]];
            }
            $lines[] = ($result ? "$result = " : '') . "$op->opcode$operands " . implode(' ', $op->strings);
        }

        $ranges = [];
        foreach ($this->ranges as [$slot, $start, $end, $kind]) {
            [$start, $end] = [$numbers[$start], $numbers[$end]];
            if ($start < $end) {
                $ranges[] = 'live ' . ($namesBefore[$start][$slot] ?? '?') . ": $start - $end $kind";
            }
        }
        sort($ranges);
        return [$this->title, ...$lines, ...$ranges, ...array_map($renumber, $this->tryBlocks)];
    }
}
