<?php

declare(strict_types=1);

namespace Bench;

/** The bar chart of the README and the performance page. */
final class Chart
{
    private const WIDTH = 640;
    private const LABELS = 200;
    private const ROW = 22;
    private const COLOURS = ['#8fb4e0', '#2f6fba'];

    /** @param array<string, array<string, float>> $ratios by request and then by set-up, against stock Composer */
    public static function draw(string $path, array $ratios): void
    {
        $largest = 0.01;
        foreach ($ratios as $group) {
            $largest = max($largest, 1 - min([1.0, ...array_values($group)]));
        }
        $scale = (self::WIDTH - self::LABELS - 190) / $largest;
        [$bars, $y] = ['', 44];
        foreach ($ratios as $title => $group) {
            $bars .= self::text(self::LABELS - 10, $y + 26, $title, 'end');
            foreach (array_keys($group) as $index => $setUp) {
                $saved = 1 - ($group[$setUp] ?? 1.0);
                [$end, $colour] = [self::LABELS + max(0.0, $saved) * $scale, self::COLOURS[$index] ?? '#a9b1ba'];
                $bars .= sprintf('<path d="M%d %dH%.1fv20H%1$d" fill="%s"/>', self::LABELS, $y, $end, $colour)
                    . self::text($end + 6, $y + 15, sprintf('%.1f%% %s', $saved * 100, $setUp), 'start');
                $y += self::ROW;
            }
            $y += 12;
        }
        $width = self::WIDTH;
        file_put_contents($path, <<<SVG
            <svg xmlns="http://www.w3.org/2000/svg" width="$width" height="$y"
                font-family="sans-serif" font-size="13">
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="12" y="24" font-weight="bold">CPU instructions saved in a request, against stock Composer</text>
            $bars</svg>

            SVG);
    }

    private static function text(float|int $x, int $y, string $text, string $anchor): string
    {
        $format = "<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">%s</text>\n";
        return sprintf($format, $x, $y, $anchor, htmlspecialchars($text));
    }
}
