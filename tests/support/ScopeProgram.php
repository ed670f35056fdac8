<?php

namespace Tests;

/** Random statements, once as they are and once spread over scope functions, generators and Fibers. */
final class ScopeProgram
{
    private const STATEMENTS = [
        '$A = N;', '$A = str_repeat("s", N);', '$A = [$B ?? 0, N];', '$A = N / 4;', '$A = new \Noisy(N);',
        '$A = $B ?? N;', '$A = &$B;', 'unset($A);', '$A ??= N;', '[$A, $B] = [$B ?? 1, $A ?? 2];',
        'if (is_numeric($A ?? null)) { $A = $A + $A++; }', 'if (is_array($A ?? null)) { $A[] = N; }',
        'for ($A = 0; $A < 70; $A++) { $total += $A; }', 'foreach ([1, 2] as $A => $B);', 'extract(["A" => N]);',
        '$name = "A"; $$name = N;', '$name = "A"; unset($$name);', 'eval(\'$A = [$B ?? N];\');',
        'try { throw new \Exception("N"); } catch (\Exception $error) { $A = $error->getMessage(); unset($error); }',
        '$A = (fn () => $B ?? N)();', '(function () use (&$A) { $A = N; })();', 'echo json_encode($A ?? "unset");',
        'echo json_encode(@compact("A"));', 'gc_collect_cycles();',
    ];

    private $coroutines = 0;

    public function __construct($seed)
    {
        mt_srand($seed);
    }

    /** The inline file and the other one. Each prints what it does, and its variables. */
    public function files()
    {
        $end = '$all = array_filter(get_defined_vars(), fn ($key) => $key[0] !== "_", ARRAY_FILTER_USE_KEY);
            ksort($all); echo json_encode($all), "\0";';
        $parent = $this->pick([
            '(function () { %s })();',
            '(new \Fiber(function () { %s }))->start();',
            'foreach ((function () { yield; %s })() as $_);',
            '(function () { eval(<<<\'CODE\'' . "\n%s\nCODE); })();",
        ]);
        return array_map(fn ($body) => '<?php ' . sprintf($parent, "\$total = 0; $body $end"), $this->block(3));
    }

    private function block($depth)
    {
        [$inline, $scoped] = ['', ''];
        for ($count = mt_rand(1, 4) + $depth; $count > 0; $count--) {
            [$first, $second] = $depth && mt_rand(0, 2) === 0 ? $this->wrapped($depth - 1) : $this->statement();
            [$inline, $scoped] = ["$inline $first", "$scoped $second"];
        }
        return [$inline, $scoped];
    }

    private function statement()
    {
        [$first, $second] = array_rand(array_flip(['a', 'b', 'c', 'd', 'e']), 2);
        [$first, $second] = mt_rand(0, 1) ? [$first, $second] : [$second, $first];
        $names = ['$A' => "\$$first", '$B' => "\$$second", '"A"' => "\"$first\"", 'N' => mt_rand(1, 9)];
        $code = strtr($this->pick(self::STATEMENTS), $names + ['Noisy' => 'Noisy']);
        return [$code, $code];
    }

    private function wrapped($depth)
    {
        [$one, $two, $three] = [$this->block($depth), $this->block($depth), $this->block($depth)];
        $_ = '$_' . $this->coroutines++;
        // Before PHP 8.4 no Fiber can start while a generator is being destroyed.
        $last = $this->block(0);
        $scoped = $this->pick([
            "(fn () { $one[1] })(); $two[1] array_map(fn () { $three[1] }, [1]);",
            "$_ = fn () { $two[1] }; (fn () { $one[1] $_(); $three[1] })();",
            "try { (fn () { $one[1] throw new \Error(); })(); } catch (\Error) { $two[1] } $three[1]",
            "$_ = (fn () { $one[1] yield; $three[1] })(); {$_}->current(); $two[1] {$_}->next();",
            "$_ = (fn () { try { $one[1] yield; } finally { $last[1] } })(); {$_}->current(); $two[1] $three[1]",
            "$_ = new \Fiber(fn () { $one[1] \Fiber::suspend(); $three[1] }); {$_}->start(); $two[1] {$_}->resume();",
            "$_ = new \Fiber(fn () { $two[1] }); (fn () { $one[1] {$_}->start(); $three[1] })();",
        ]);
        $end = str_contains($scoped, "$_ = (fn () { try") ? "unset($_);" : $last[1];
        return ["$one[0] $two[0] $three[0] $last[0]", "$scoped $end"];
    }

    private function pick($choices)
    {
        return $choices[mt_rand(0, count($choices) - 1)];
    }
}
