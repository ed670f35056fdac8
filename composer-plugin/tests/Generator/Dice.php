<?php

namespace FunctionAutoload\Composer\Tests\Generator;

use Random\Engine\Xoshiro256StarStar;
use Random\Randomizer;

/** Every choice that the generator makes, so that a seed gives the same ones again. */
final class Dice
{
    private $randomizer;

    public function __construct($seed)
    {
        $this->randomizer = new Randomizer(new Xoshiro256StarStar($seed));
    }

    public function between($least, $most)
    {
        return $this->randomizer->getInt($least, $most);
    }

    public function chance($percent)
    {
        return $this->between(1, 100) <= $percent;
    }

    /** Gives null if there is nothing to pick from. */
    public function pick($choices)
    {
        return $choices ? array_values($choices)[$this->between(0, count($choices) - 1)] : null;
    }

    public function weighted($weightsByChoice)
    {
        $lots = [];
        foreach ($weightsByChoice as $choice => $weight) {
            array_push($lots, ...array_fill(0, $weight, $choice));
        }
        return $this->pick($lots);
    }

    public function shuffle($items)
    {
        return $this->randomizer->shuffleArray($items);
    }

    public function several($least, $most, $make)
    {
        return array_map(fn () => $make(), array_fill(0, $this->between($least, $most), null));
    }
}
