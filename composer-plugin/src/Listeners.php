<?php

declare(strict_types=1);

namespace FunctionAutoload\Composer;

use Composer\EventDispatcher\EventDispatcher;
use Composer\EventDispatcher\EventSubscriberInterface;

/**
 * Before they first call a listener, newer Composers build a class loader for the whole project. That scans every
 * `classmap` folder, and can take almost as long as the dump. The plugin's listeners use none of those classes.
 */
final class Listeners
{
    /** Composer has no API for this. Where the property is missing or different, the dump is only slower. */
    private const PREPARED = 'previousListeners';

    /** Marks them as prepared for. Scripts and other plugins still get the loader, when their turn comes. */
    public static function needNoLoader(EventSubscriberInterface $plugin, EventDispatcher $dispatcher): void
    {
        if (!property_exists(EventDispatcher::class, self::PREPARED)) {
            return;
        }
        $property = new \ReflectionProperty(EventDispatcher::class, self::PREPARED);
        $keys = array_map(fn (string $method): string => $plugin::class . "::$method", get_class_methods($plugin));
        /** @var array<array-key, mixed>|object|scalar|null $prepared */
        $prepared = $property->isInitialized($dispatcher) ? $property->getValue($dispatcher) : null;
        if (is_array($prepared)) {
            $property->setValue($dispatcher, $prepared + array_fill_keys($keys, true));
        }
    }
}
