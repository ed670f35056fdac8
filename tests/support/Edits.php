<?php

namespace Tests;

/** Undoes and counts each edit that the extension may make with no loader, and nothing else. */
final class Edits
{
    private const CONSTANT_GATE = '::constant loaders';
    private const FUNCTION_GATE = '::function loaders';
    private const CALLS_BY_NAME = ['INIT_FCALL_BY_NAME', 'INIT_NS_FCALL_BY_NAME'];
    private const DYNAMIC_CALLS = ['INIT_DYNAMIC_CALL', 'INIT_USER_CALL'];
    /** One for the edits before the optimiser, and one for those after it. */
    private const SPARE_TEMPORARIES = 2;

    public $counts = [];
    private $code;

    /** The mode is a key of MODES. The other two have the built-in names as keys. */
    public function __construct(private $mode, private $functions, private $constants)
    {
    }

    /** Gives the first difference that no known edit explains, or null. */
    public function unexplained(Listing $stock, Listing $ours)
    {
        $this->code = $ours;
        $before = array_sum($this->counts);
        if ($this->mode !== 'opcache') {
            $this->count('empty try block', !$stock->tryBlocks && $this->undoTryBlock());
            $this->each('guarded constant', $this->undoConstantGuard(...));
            $this->each('guarded call', $this->undoCallGuard(...));
            $this->each('operand freed separately', $this->undoSeparateFree(...));
            $this->each('checked dynamic call', $this->undoDynamicCallCheck(...));
        }
        $this->each('checked partial application', $this->undoPartialApplicationCheck(...));
        $this->each('second defined()', $this->undoSecondDefined(...));

        $added = $ours->temporaries - $stock->temporaries;
        if ($added > (array_sum($this->counts) > $before ? self::SPARE_TEMPORARIES : 0)) {
            return "$ours->title: $added more temporaries";
        }
        $this->count('more temporaries', $added > 0);
        foreach (array_map(null, $stock->ops, $ours->ops) as [$stockOp, $ourOp]) {
            $this->count('larger frame for a call', $this->undoLargerFrame($stockOp, $ourOp));
        }

        foreach (array_map(null, $stock->lines(), $ours->lines()) as [$expected, $actual]) {
            if ($expected !== $actual) {
                return "$ours->title\n  expected $expected\n  got      $actual";
            }
        }
        return null;
    }

    private function each($kind, $undo)
    {
        foreach (array_keys($this->code->ops) as $index) {
            $this->count($kind, isset($this->code->ops[$index]) && $undo($index));
        }
    }

    private function count($kind, $isFound)
    {
        if ($isFound) {
            $this->counts[$kind] = ($this->counts[$kind] ?? 0) + 1;
        }
    }

    private function undoConstantGuard($index)
    {
        return $this->code->opcode($index) === 'FETCH_CONSTANT'
            && !$this->isBuiltin($index)
            && $this->undoGuard($index, self::CONSTANT_GATE);
    }

    private function undoCallGuard($index)
    {
        return in_array($this->code->opcode($index), self::CALLS_BY_NAME)
            && ($this->mode === 'function' || PHP_DEBUG)
            && !$this->isBuiltin($index)
            && $this->undoGuard($index, self::FUNCTION_GATE);
    }

    private function undoDynamicCallCheck($index)
    {
        return PHP_DEBUG && in_array($this->code->opcode($index), self::DYNAMIC_CALLS) && $this->undoCheck($index);
    }

    private function undoPartialApplicationCheck($index)
    {
        return $this->code->opcode($index) === 'CALLABLE_CONVERT_PARTIAL' && $this->undoCheck($index);
    }

    /** The gate and a test of the instruction's cache slot, in either order, and a checkpoint. */
    private function undoGuard($index, $gate)
    {
        $hasTests = fn ($gateAt, $slotAt) => $this->isGate($index - $gateAt, $gate, $index)
            && $this->isTest($index - $slotAt, 'JMPNZ', $index);
        $isFound = ($hasTests(5, 3) || $hasTests(3, 5)) && $this->isCheckpoint($index - 1);
        $isFound && $this->code->remove($index - 5, 5);
        return $isFound;
    }

    /** The gate and a checkpoint. */
    private function undoCheck($index)
    {
        $isFound = $this->isGate($index - 3, self::FUNCTION_GATE, $index) && $this->isCheckpoint($index - 1);
        $isFound && $this->code->remove($index - 3, 3);
        return $isFound;
    }

    private function undoSeparateFree($index)
    {
        $code = $this->code;
        if (
            $code->opcode($index) !== 'INIT_DYNAMIC_CALL'
            || $code->opcode($index + 1) !== 'FREE'
            || !preg_match('/^( \d+) X(\d+)$/', $code->ops[$index]->operands, $part)
            || substr($code->ops[$index + 1]->operands, 2) !== $part[2]
        ) {
            return false;
        }
        $code->ops[$index]->operands = $part[1] . $code->ops[$index + 1]->operands;
        $code->remove($index + 1, 1);
        foreach ($code->ranges as &$range) {
            if ($range[0] === (int) $part[2] && $range[2] === $index + 1) {
                $range[2] = $index;
            }
        }
        return true;
    }

    /** A first test, the gate, and a checkpoint. Their jumps must lead where the second test's answers do. */
    private function undoSecondDefined($index)
    {
        $code = $this->code;
        [$first, $gate] = [$index - 5, $index - 3];
        $isFound = $code->opcode($index) === 'DEFINED'
            && !$this->isBuiltin($index)
            && $this->isCheckpoint($index - 1)
            && [$code->opcode($first), $code->name($first)] === ['DEFINED', $code->name($index)]
            && [$code->opcode($gate), $code->name($gate)] === ['DEFINED', self::CONSTANT_GATE]
            && $this->outcome($first, true) === $this->outcome($index, true)
            && $this->outcome($first, false)[0] === $gate
            && $this->outcome($gate, false) === $this->outcome($index, false)
            && $this->outcome($gate, true)[0] === $index - 1;
        if (!$isFound) {
            return false;
        }
        $code->remove($first, 5);
        // A lone test writes straight to a variable, which several cannot.
        [$test, $next] = [$code->ops[$index], $code->ops[$index + 1]];
        if ($next->opcode === 'QM_ASSIGN' && $next->operands === " $test->result" && $next->result[0] === 'C') {
            $test->result = $next->result;
            $code->remove($index + 1, 1);
        }
        return true;
    }

    /** The instruction that a test's answer leads to, and the temporary that still holds the answer there. */
    private function outcome($test, $answer)
    {
        $code = $this->code;
        $holder = $code->ops[$test]->result;
        for ($index = $test + 1;;) {
            $opcode = $code->opcode($index);
            if ($opcode === '') {
                $index++;
            } elseif ($opcode === 'JMP') {
                $index = $code->targets($index)[0];
            } elseif (
                preg_match('/^JMPN?Z(_EX)?$/', $opcode) && str_starts_with($code->ops[$index]->operands, " $holder ")
            ) {
                $holder = $code->ops[$index]->result;
                $index = str_starts_with($opcode, 'JMPNZ') === $answer ? $code->targets($index)[0] : $index + 1;
            } else {
                return [$index, $holder];
            }
        }
    }

    private function undoTryBlock()
    {
        $isFound = $this->mode === 'function'
            && PHP_VERSION_ID >= 80400
            && $this->code->tryBlocks === [sprintf('%04d, -, -, -', array_key_last($this->code->ops))]
            && $this->hasCallInLoop();
        if ($isFound) {
            $this->code->tryBlocks = [];
        }
        return $isFound;
    }

    private function hasCallInLoop()
    {
        foreach (array_keys($this->code->ops) as $end) {
            for ($index = min([$end, ...$this->code->targets($end)]); $index < $end; $index++) {
                $opcode = $this->code->opcode($index);
                if (
                    in_array($opcode, self::DYNAMIC_CALLS)
                    || (in_array($opcode, self::CALLS_BY_NAME) && !$this->isBuiltin($index))
                ) {
                    return true;
                }
            }
        }
        return false;
    }

    private function undoLargerFrame($stock, $ours)
    {
        if ($stock?->opcode !== 'INIT_FCALL' || $ours?->opcode !== 'INIT_FCALL') {
            return false;
        }
        [$stockParts, $parts] = [explode(' ', $stock->operands), explode(' ', $ours->operands)];
        $added = ($parts[2] - $stockParts[2]) / 16;
        if ($added <= 0 || $added > self::SPARE_TEMPORARIES) {
            return false;
        }
        $parts[2] = $stockParts[2];
        $ours->operands = implode(' ', $parts);
        return true;
    }

    private function isGate($index, $gate, $target)
    {
        return $this->isTest($index, 'JMPZ', $target) && $this->code->name($index) === $gate;
    }

    private function isTest($index, $jump, $target)
    {
        $code = $this->code;
        return [$code->opcode($index), $code->opcode($index + 1)] === ['DEFINED', $jump]
            && $code->ops[$index + 1]->operands === sprintf(' %s %04d', $code->ops[$index]->result, $target);
    }

    private function isCheckpoint($index)
    {
        return $this->code->opcode($index) === 'TICKS';
    }

    private function isBuiltin($index)
    {
        [$op, $name] = [$this->code->ops[$index], $this->code->name($index)];
        if ($op->opcode === 'INIT_NS_FCALL_BY_NAME' || str_contains($op->operands, 'unqualified')) {
            $name = substr(strrchr("\\$name", '\\'), 1);
        }
        return in_array($op->opcode, self::CALLS_BY_NAME)
            ? isset($this->functions[strtolower($name)])
            : isset($this->constants[$name]);
    }
}
