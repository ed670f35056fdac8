--TEST--
A wrapper loads for each operation on a URL, which then goes on with no warning
--EXTENSIONS--
hash
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/Memory.php';

php\autoload_register(function ($scheme) use (&$asked) {
    $asked[] = $scheme;
    stream_wrapper_register($scheme, Tests\Memory::class);
}, php\AUTOLOAD_STREAM);
$stringable = fn ($url) => new class ($url) {
    public function __construct(private $url)
    {
    }

    public function __toString()
    {
        return $this->url;
    }
};
$operations = [
    fn ($url) => fopen($url, 'r'), 'file_get_contents', 'file', 'md5_file', fn ($url) => hash_file('crc32', $url),
    fn ($url) => file_put_contents(data: 'x', filename: $url), 'file_exists', 'is_file', 'filesize', 'stat', 'lstat',
    'opendir', 'scandir', 'dir', 'unlink', 'mkdir', 'rmdir', 'touch', fn ($url) => chmod($url, 0),
    fn ($url) => rename($url, "$url/new"), fn ($url) => copy(__FILE__, $url), fn ($url) => copy($url, 'php://memory'),
    fn ($url) => new SplFileObject($url), fn ($url) => (new SplFileInfo($url))->getSize(),
    fn ($url) => new DirectoryIterator($url), fn ($url) => error_log('x', 3, $url), 'stream_is_local',
    fn ($url) => highlight_file($url, true), fn ($url) => is_file($stringable($url)),
    fn ($url) => file_get_contents("php://filter/read=string.toupper/resource=$url"),
    fn ($url) => include $url, fn ($url) => require $url, fn ($url) => include_once $url, fn ($url) => require_once $url,
];
foreach ($operations as $n => $operation) {
    $asked = [];
    if (!$operation("s3.v-$n://bucket/key") || $asked !== ["s3.v-$n"]) {
        echo "operation $n DIFFERS\n";
    }
}
echo count($operations), " operations\n";
?>
--EXPECT--
34 operations
