--TEST--
Wrappers load for other extensions' functions
--EXTENSIONS--
dom
simplexml
xmlreader
xmlwriter
fileinfo
zlib
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

require __DIR__ . '/../../support/Memory.php';

php\autoload_register(function ($scheme) {
    echo "$scheme: ";
    Tests\Memory::$files["$scheme://a"] = '<a>text</a>';
    stream_wrapper_register($scheme, Tests\Memory::class);
}, php\AUTOLOAD_STREAM);
attempt(fn () => (new DOMDocument())->load('dom://a'));
attempt(fn () => (string) simplexml_load_file('simple://a'));
attempt(fn () => (string) new SimpleXMLElement('element://a', dataIsURL: true));
attempt(fn () => (bool) XMLReader::open('reader://a'));
attempt(fn () => (new XMLWriter())->openUri('writer://a'));
attempt(fn () => (bool) @mime_content_type('mime://a'));
attempt(fn () => [@fopen('compress.zlib://inner://a', 'r'), 'asked'][1]);
?>
--EXPECT--
dom: true
simple: "text"
element: "text"
reader: true
writer: true
mime: true
inner: "asked"
