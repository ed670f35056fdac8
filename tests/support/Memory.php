<?php

// phpcs:disable PSR1.Methods.CamelCapsMethodName -- PHP names these methods

namespace Tests;

/** A stream wrapper under which every URL is a file, a folder with one entry, and changeable. */
final class Memory
{
    public static $files = [];
    public $context;
    private $left;

    public function stream_open($url, $mode, $options, &$opened)
    {
        $this->left = self::$files[$url] ?? '<?php return "included";';
        $opened = $url;
        return true;
    }

    public function stream_read($count)
    {
        [$read, $this->left] = [substr($this->left, 0, $count), substr($this->left, $count)];
        return $read;
    }

    public function stream_write($data)
    {
        return strlen($data);
    }

    public function stream_eof()
    {
        return $this->left === '';
    }

    public function dir_readdir()
    {
        return $this->left ? false : $this->left = 'entry';
    }

    public function url_stat($url)
    {
        return ['mode' => 0100644, 'size' => 24, 'ino' => crc32($url)];
    }

    public function __call($method, $arguments)
    {
        return match ($method) {
            'stream_stat' => [],
            'stream_set_option', 'stream_cast' => false,
            default => true,
        };
    }
}
