<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer\Output;

use FunctionAutoload\Composer\Project\Dump;

/** How the autoloader that is on disk was dumped, whatever composer.json says by now. */
final class Autoloader
{
    public readonly bool $isFormatOne;
    public readonly bool $hasClassmap;
    public readonly bool $hasBuiltins;
    public readonly bool $isAuthoritative;
    public readonly bool $usesApcu;

    public function __construct(string $vendor, public readonly ?Dump $dump)
    {
        [$folder, $formatOne] = [new Folder($vendor), new FormatOne($vendor)];
        $index = $folder->read(Index::FILE);
        $this->isFormatOne = $formatOne->isInUse();
        $this->hasClassmap = $this->isFormatOne ? FormatOne::hasClassmap($folder) : Index::has($index, 'classmap');
        $this->hasBuiltins = !$this->isFormatOne && Index::has($index, 'builtins');

        $real = "$vendor/composer/autoload_real.php";
        $code = is_file($real) ? (string) file_get_contents($real) : '';
        $this->isAuthoritative = str_contains($code, '->setClassMapAuthoritative(true)');
        $this->usesApcu = str_contains($code, '->setApcuPrefix(');
    }
}
