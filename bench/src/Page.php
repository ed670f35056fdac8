<?php

declare(strict_types=1);

namespace Bench;

/** docs/performance.md, in which a pair of comments marks the place of a group's tables. */
final class Page
{
    private const DOCS = __DIR__ . '/../../docs';
    private const PATH = self::DOCS . '/performance.md';

    /** @return list<string> the groups that it has a place for */
    public static function groups(): array
    {
        $match = [];
        preg_match_all('/^<!-- (?!end)(\S+) -->$/m', (string) file_get_contents(self::PATH), $match);
        return array_values(array_map(strval(...), $match[1] ?? []));
    }

    /** Does nothing for a group that it has no place for. */
    public static function publish(string $group, string $tables, string $scratch): void
    {
        $page = (string) file_get_contents(self::PATH);
        $start = strpos($page, "<!-- $group -->\n");
        $end = $start === false ? false : strpos($page, '<!-- end -->', $start);
        if ($start === false || $end === false) {
            return;
        }
        $page = substr($page, 0, $start) . "<!-- $group -->\n$tables\n" . substr($page, $end);
        file_put_contents(self::PATH, $page);
        if (is_file("$scratch/$group.svg")) {
            copy("$scratch/$group.svg", self::DOCS . "/$group.svg");
        }
    }
}
