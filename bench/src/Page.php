<?php

declare(strict_types=1);

namespace Bench;

/** docs/performance.md, in which a pair of comments marks the place of each group's tables. */
final class Page
{
    private const DOCS = __DIR__ . '/../../docs';

    public static function publish(string $group, string $tables, string $scratch): void
    {
        $page = (string) file_get_contents(self::DOCS . '/performance.md');
        $start = strpos($page, "<!-- $group -->\n");
        $end = $start === false ? false : strpos($page, '<!-- end -->', $start);
        if ($start === false || $end === false) {
            throw new \RuntimeException("docs/performance.md has no place for $group");
        }
        $page = substr($page, 0, $start) . "<!-- $group -->\n$tables\n" . substr($page, $end);
        file_put_contents(self::DOCS . '/performance.md', $page);
        if (is_file("$scratch/$group.svg")) {
            copy("$scratch/$group.svg", self::DOCS . "/$group.svg");
        }
    }
}
