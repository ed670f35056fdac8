--TEST--
The XML extensions load their callbacks
--EXTENSIONS--
dom
xml
xsl
soap
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('echo __FUNCTION__, " ran\n"; return "x";');
$parser = xml_parser_create();
xml_set_element_handler($parser, 'lazy_start', 'lazy_end');
xml_set_character_data_handler($parser, 'lazy_text');
xml_parse($parser, '<a>b</a>', true);

$document = new DOMDocument();
$document->loadXML('<a/>');
$xpath = new DOMXPath($document);
$xpath->registerNamespace('php', 'http://php.net/xpath');
$xpath->registerPhpFunctions(['lazy_xpath']);
attempt(fn () => $xpath->evaluate('php:function("lazy_xpath")'));
attempt(fn () => (new XSLTProcessor())->registerPHPFunctions('lazy_xsl'));

$typemap = [['type_ns' => 'urn:t', 'type_name' => 't', 'from_xml' => 'lazy_from', 'to_xml' => 'lazy_to']];
$server = new SoapServer(null, ['uri' => 'urn:t', 'typemap' => $typemap]);
$server->addFunction('lazy_operation');
attempt($server->getFunctions(...));
?>
--EXPECT--
asked for lazy_start
asked for lazy_end
asked for lazy_text
lazy_start ran
lazy_text ran
lazy_end ran
asked for lazy_xpath
lazy_xpath ran
"x"
asked for lazy_xsl
null
asked for lazy_from
asked for lazy_to
asked for lazy_operation
["lazy_operation"]
