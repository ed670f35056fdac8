--TEST--
curl loads the options that are callbacks, and no others
--EXTENSIONS--
curl
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return strlen($args[1]);');
$curl = curl_init('file://' . __FILE__);
attempt(fn () => curl_setopt($curl, CURLOPT_USERAGENT, 'lazy_text'));
attempt(fn () => curl_setopt($curl, CURLOPT_WRITEFUNCTION, 'lazy_write'));
attempt(fn () => curl_setopt_array($curl, [CURLOPT_HEADERFUNCTION => 'lazy_header', CURLOPT_REFERER => 'lazy_text']));
attempt(fn () => curl_exec($curl));
attempt(fn () => curl_multi_setopt(curl_multi_init(), CURLMOPT_PUSHFUNCTION, 'lazy_push'));
?>
--EXPECT--
true
asked for lazy_write
true
asked for lazy_header
true
true
asked for lazy_push
true
