--TEST--
Functions load in error, signal, tick and exception handlers
--EXTENSIONS--
pcntl
posix
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader();
set_error_handler(fn () => print(lazy_in_error_handler() . "\n"));
echo lazy_around($undefined), "\n";
pcntl_async_signals(true);
pcntl_signal(SIGUSR1, fn () => print(lazy_in_signal_handler() . "\n"));
posix_kill(getmypid(), SIGUSR1);
register_tick_function($tick = fn () => $GLOBALS['ticked'] ??= print(lazy_in_tick() . "\n"));
eval('declare(ticks=1); echo ""; echo "";');
unregister_tick_function($tick);
set_exception_handler(fn () => print(lazy_in_exception_handler() . "\n"));
absent();
?>
--EXPECT--
asked for lazy_around
asked for lazy_in_error_handler
lazy_in_error_handler
lazy_around
asked for lazy_in_signal_handler
lazy_in_signal_handler
asked for lazy_in_tick
lazy_in_tick
asked for absent
asked for lazy_in_exception_handler
lazy_in_exception_handler
