<?php

namespace FunctionAutoload\Composer\Tests;

use FunctionAutoload\Composer\Version;
use PHPUnit\Framework\TestCase;

final class VersionTest extends TestCase
{
    public function testOnlyAnotherReleaseIsReported()
    {
        $extension = (new Sandbox())->run(['-r', 'echo phpversion("function_autoload");']);
        self::assertNull(Version::mismatch($extension));
        self::assertNull(Version::mismatch(preg_replace('/\d+$/', '99', $extension)));
        self::assertStringEndsWith('the extension 0.0.9. Upgrade the extension.', Version::mismatch('0.0.9'));
        self::assertStringEndsWith('the extension 99.0.0. Upgrade the plugin.', Version::mismatch('99.0.0'));
    }
}
