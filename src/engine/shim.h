/* The engine's macros and inline functions, as functions that Rust can call. */
#include "php.h"
#include "SAPI.h"
#include "ext/standard/info.h"
#include "Optimizer/zend_call_graph.h"
#include "Optimizer/zend_func_info.h"
#include "Optimizer/zend_optimizer.h"
#include "zend_attributes.h"
#include "zend_closures.h"
#include "zend_exceptions.h"
#include "zend_extensions.h"
#include "zend_fibers.h"
#include "zend_generators.h"
#include "zend_inheritance.h"
#include "zend_interfaces.h"
#include "zend_language_parser.h"
#include "zend_observer.h"
#include "zend_system_id.h"
#include "zend_vm.h"

/* In each kind up to the tail-call VM, which is the fifth, a handler that fails takes its next instruction from the
 * frame. recovery.rs relies on that. No handler is ever called from here, so their calling conventions do not matter. */
#if ZEND_VM_KIND > 5
# error "function_autoload does not know this PHP's kind of VM. Build PHP with GCC, which gives it the hybrid one."
#endif

/* Values that bindgen cannot evaluate, or whose type differs between versions. */
enum {
	FA_INTERNAL_FUNCTION = ZEND_INTERNAL_FUNCTION,
	FA_USER_FUNCTION = ZEND_USER_FUNCTION,
	FA_USER_CONSTANT = PHP_USER_CONSTANT,
	FA_USER_CLASS = ZEND_USER_CLASS,
	FA_TYPE_MASK = _ZEND_TYPE_MAY_BE_MASK,
	FA_FRAME_SLOTS = ZEND_CALL_FRAME_SLOT,
};

zend_executor_globals *fa_executor_globals(void);
zend_compiler_globals *fa_compiler_globals(void);

bool fa_try(void (*body)(void *), void *context);
ZEND_NORETURN void fa_bailout(void);

void *fa_alloc(size_t size);
void fa_free(void *block);
void *fa_map_shared(size_t size);
zend_class_entry *fa_cached_class(zend_string *name);
bool fa_uncache_class(zend_class_entry *ce, const zend_string *file);
void fa_make_writable(void *place);

zend_string *fa_string_alloc(size_t length);
zend_string *fa_string_lower(zend_string *string);
void fa_string_release(zend_string *string);
void fa_object_release(zend_object *object);
zend_array *fa_array_new(void);
void fa_array_release(zend_array *array);
void fa_add_flags(zend_array *target, const zend_array *names, uint32_t start, uint32_t end);
zend_array *fa_global_array(const char *name, size_t length);
uint64_t fa_xxh64(const unsigned char *text, size_t length);
bool fa_coerce_to_string(zval *argument, uint32_t position);
bool fa_is_identical(zval *first, zval *second);
zend_long fa_to_long(zval *value);
bool fa_to_bool(zval *value);

zend_function *fa_trampoline_copy(const zend_function *trampoline);
void fa_begin_call(zend_execute_data *frame, zend_function *function, uint32_t argument_count, bool is_dynamic);
zend_class_entry *fa_register_final_class(const char *name, const zend_function_entry *methods);

const char *fa_parameter_name(const zend_function *function, uint32_t position);
HashTable *fa_classes_being_loaded(void);
HashTable *fa_stream_wrappers(void);
bool fa_is_execution_hooked(void);
void fa_include(zend_op_array *includer, const zend_op *op, zend_string *path);
void fa_include_in_method(zend_op_array *includer, const zend_op *op, zend_string *path,
	zend_function *method, zend_object *object, zend_string *name);
zend_op_array *fa_code_that_returns_true(void);
bool fa_is_engine_code(const void *function);
zend_string *fa_read_stream(const char *url);
bool fa_is_frameless_class_check(const zend_op *op);
zend_ast_ref *fa_constant_expression_new(zend_string *name, zend_ast_attr flags);
bool fa_has_call_observers(void);
bool fa_has_avx2(void);
bool fa_is_past_stack_limit(void);
bool fa_trace_ends_at_untraced_callee(void);
bool fa_trace_exits_survive_full_table(void);
bool fa_override_ini_long(const zend_ini_entry *entry, zend_long number);

typedef struct {
	const zend_op *main;
	const zend_string *path;
	const zend_class_entry *newest_class;
} fa_script_places;
#define FA_PREFETCH_COUNT 4
void fa_prefetch(const fa_script_places places[FA_PREFETCH_COUNT]);

zend_arena *fa_arena_new(void);
void fa_arena_free(zend_arena *arena);

const char *fa_source_being_compiled(size_t *length);
void fa_scan(const char *source, size_t length, zend_compile_position position,
	void (*add)(void *tokens, int kind, size_t start, size_t length), void *tokens);

zend_object *fa_closure_this(zend_object *closure);
bool fa_closure_copy_for_this(zend_object *closure, zval *copy);
void fa_closure_drop_this(zend_object *closure);
void fa_closure_swap_scope(zend_object *first, zend_object *second);
void fa_closure_call_with_rest(zend_object *closure, zend_execute_data *frame, zval *result);
