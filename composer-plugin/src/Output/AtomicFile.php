<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

/** A reader sees the old content or the new. What is already right is not touched. */
final class AtomicFile
{
    /**
     * @param int $mode for a new file; a replaced one keeps its own
     * @param ?int $time the mtime, if that matters
     */
    public static function write(string $path, string $content, int $mode = 0644, ?int $time = null): void
    {
        clearstatcache();
        if (is_file($path)) {
            $isSame = @file_get_contents($path) === $content;
            // Only its owner can set a file's time. Others replace it.
            if ($isSame && ($time === null || filemtime($path) === $time || @touch($path, $time))) {
                return;
            }
            $mode = (int) fileperms($path);
        }
        $temporary = "$path." . bin2hex(random_bytes(6));
        $isWritten = @file_put_contents($temporary, $content) === strlen($content);
        if ($isWritten) {
            // Some file systems have neither. A wrong time only makes the extension compare hashes.
            @chmod($temporary, $mode & 0777);
            @touch($temporary, $time);
        }
        if (!$isWritten || !@rename($temporary, $path)) {
            @unlink($temporary);
            throw new \RuntimeException("cannot write $path.");
        }
    }
}
