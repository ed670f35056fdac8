<?php

declare(strict_types=1);

namespace Bench;

/** The bar chart of the performance page. */
final class Chart
{
    private const WIDTH = 720;
    private const LABELS = 230;
    private const ROW = 28;
    private const TOP = 44;

    /** @param array<string, float> $microseconds */
    public static function draw(string $path, array $microseconds): void
    {
        $scale = (self::WIDTH - self::LABELS - 70) / max([1.0, ...array_values($microseconds)]);
        [$bars, $y] = ['', self::TOP];
        foreach ($microseconds as $title => $time) {
            $colour = str_starts_with($title, 'The plugin') ? '#2f6fba' : '#a9b1ba';
            $end = self::LABELS + $time * $scale;
            $bars .= sprintf('<text x="%d" y="%d" text-anchor="end">%s</text>', self::LABELS - 8, $y + 14, $title)
                . sprintf('<path d="M%d %dH%.1fv20H%1$d" fill="%s"/>', self::LABELS, $y, $end, $colour)
                . sprintf("<text x=\"%.1f\" y=\"%d\">%.0f µs</text>\n", $end + 6, $y + 14, $time);
            $y += self::ROW;
        }
        [$width, $height] = [self::WIDTH, $y + 8];
        file_put_contents($path, <<<SVG
            <svg xmlns="http://www.w3.org/2000/svg" width="$width" height="$height"
                font-family="sans-serif" font-size="13">
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="12" y="24" font-weight="bold">php-fpm round trip, 5 of 500 functions used, warm opcache</text>
            $bars</svg>

            SVG);
    }
}
