--TEST--
Loaders get the resolved name, after the global fallback has failed
--FILE--
<?php

namespace App;

use Vendor\Tools as T;

use function Vendor\lazy_imported;
use function Vendor\lazy_original as renamed;

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
echo lazy_unqualified(), "\n";
echo namespace\lazy_relative(), "\n";
echo T\lazy_qualified(), "\n";
echo lazy_imported(), "\n";
echo renamed(), "\n";
echo \lazy_global(), "\n";
echo lazy_global(), "\n";
var_dump(function_exists('App\lazy_global', false));
echo namespace\lazy_global(), "\n";
?>
--EXPECT--
asked for App\lazy_unqualified
App\lazy_unqualified
asked for App\lazy_relative
App\lazy_relative
asked for Vendor\Tools\lazy_qualified
Vendor\Tools\lazy_qualified
asked for Vendor\lazy_imported
Vendor\lazy_imported
asked for Vendor\lazy_original
Vendor\lazy_original
asked for lazy_global
lazy_global
lazy_global
bool(false)
asked for App\lazy_global
App\lazy_global
