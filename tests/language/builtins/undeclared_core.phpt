--TEST--
Core built-ins whose signature hides the callback load it
--EXTENSIONS--
filter
pcntl
session
--FILE--
<?php

require __DIR__ . '/../../support/helpers.php';

register_lazy_loader('return 0;');
foreach (['diff_uassoc', 'diff_ukey', 'udiff', 'udiff_assoc'] as $kind) {
    foreach (["array_$kind", 'array_' . str_replace('diff', 'intersect', $kind)] as $function) {
        attempt(fn () => $function([1], [1], "lazy_$function"));
    }
}
attempt(fn () => array_udiff_uassoc([1], [2], 'lazy_values', 'lazy_keys'));
attempt(fn () => array_uintersect_uassoc([1], [2], 'absent', 'absent'));
attempt(fn () => preg_replace_callback_array(['/a/' => 'lazy_a', '/b/' => 'lazy_b'], 'ab'));
attempt(fn () => ob_start('lazy_output') && ob_end_clean());
attempt(fn () => filter_var('x', FILTER_CALLBACK, ['options' => 'lazy_filter']));
attempt(fn () => filter_var('x', FILTER_DEFAULT, ['options' => 'lazy_not_a_callback']));
attempt(fn () => filter_var_array(['k' => 'x'], ['k' => ['filter' => FILTER_CALLBACK, 'options' => 'lazy_array']]));
attempt(fn () => filter_input(INPUT_GET, 'k', FILTER_CALLBACK, ['options' => 'lazy_input']));
attempt(fn () => pcntl_signal(SIGUSR1, 'lazy_signal'));
attempt(fn () => @session_set_save_handler(...array_map(fn ($n) => "lazy_session_$n", range(1, 6))));
attempt(fn () => (bool) stream_context_create(['ssl' => ['reneg_limit_callback' => 'lazy_tls']], ['notification' => 'lazy_notify']));
attempt(fn () => stream_context_set_params(stream_context_create(), ['notification' => 'lazy_params']));
attempt(fn () => stream_context_set_option(stream_context_create(), 'ssl', 'reneg_limit_callback', 'lazy_option'));
?>
--EXPECT--
asked for lazy_array_diff_uassoc
[]
asked for lazy_array_intersect_uassoc
[1]
asked for lazy_array_diff_ukey
[]
asked for lazy_array_intersect_ukey
[1]
asked for lazy_array_udiff
[]
asked for lazy_array_uintersect
[1]
asked for lazy_array_udiff_assoc
[]
asked for lazy_array_uintersect_assoc
[1]
asked for lazy_values
asked for lazy_keys
[]
asked for absent
TypeError: array_uintersect_uassoc(): Argument #3 must be a valid callback, function "absent" not found or invalid function name
asked for lazy_a
asked for lazy_b
"00"
asked for lazy_output
true
asked for lazy_filter
0
"x"
asked for lazy_array
{"k":0}
asked for lazy_input
null
asked for lazy_signal
true
asked for lazy_session_1
asked for lazy_session_2
asked for lazy_session_3
asked for lazy_session_4
asked for lazy_session_5
asked for lazy_session_6
false
asked for lazy_tls
asked for lazy_notify
true
asked for lazy_params
true
asked for lazy_option
true
