#include "shim.h"
#include "ext/hash/php_hash.h"
#include "php_main.h"
#include "zend_cpuinfo.h"
#include "zend_language_scanner.h"
#include "zend_language_scanner_defs.h"

#include <sys/mman.h>
#ifdef __ELF__
#include <link.h>
#endif
#include <unistd.h>

zend_executor_globals *fa_executor_globals(void)
{
	return (zend_executor_globals *) ((char *) &EG(exception) - offsetof(zend_executor_globals, exception));
}

zend_compiler_globals *fa_compiler_globals(void)
{
	return (zend_compiler_globals *) ((char *) &CG(arena) - offsetof(zend_compiler_globals, arena));
}

/* False when the body bailed out. */
bool fa_try(void (*body)(void *), void *context)
{
	volatile bool finished = false;
	zend_try {
		body(context);
		finished = true;
	} zend_end_try();
	return finished;
}

void fa_bailout(void) { zend_bailout(); }

void *fa_alloc(size_t size) { return emalloc(size); }
void fa_free(void *block) { efree(block); }

#ifndef MAP_NORESERVE
# define MAP_NORESERVE 0
#endif

/* Zeroed memory that forked processes share, or null. */
void *fa_map_shared(size_t size)
{
	void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON | MAP_NORESERVE, -1, 0);
	return start == MAP_FAILED ? NULL : start;
}

/* Opcache's memory may consist of huge pages. */
void fa_make_writable(void *place)
{
	uintptr_t sizes[] = {sysconf(_SC_PAGESIZE), 2 << 20};
	for (int i = 0; i < 2 && mprotect((void *) ((uintptr_t) place & -sizes[i]), sizes[i], PROT_READ | PROT_WRITE); i++);
}

zend_string *fa_string_alloc(size_t length) { return zend_string_alloc(length, 0); }
zend_string *fa_string_lower(zend_string *string) { return zend_string_tolower(string); }
void fa_string_release(zend_string *string) { zend_string_release(string); }
void fa_object_release(zend_object *object) { OBJ_RELEASE(object); }
zend_array *fa_array_new(void) { return zend_new_array(0); }
void fa_array_release(zend_array *array) { zend_array_release(array); }
zend_long fa_to_long(zval *value) { return zval_get_long(value); }
bool fa_to_bool(zval *value) { return zend_is_true(value); }

zend_class_entry *fa_cached_class(zend_string *name) { return ZSTR_HAS_CE_CACHE(name) ? ZSTR_GET_CE_CACHE(name) : NULL; }

void fa_add_flags(zend_array *target, const zend_array *names, uint32_t start, uint32_t end)
{
	if (HT_IS_PACKED(names)) {
		return;
	}
	if (HT_IS_PACKED(target)) {
		zend_hash_packed_to_hash(target);
	}
	zend_hash_extend(target, target->nNumUsed + end - start, false);

	/* As _zend_hash_append() does it, but with no look at keys that are known to be interned. */
	bool are_interned = HT_FLAGS(names) & HASH_FLAG_STATIC_KEYS;
	uint32_t used = target->nNumUsed, mask = target->nTableMask;
	Bucket *data = target->arData;
	for (const Bucket *name = names->arData + start, *last = names->arData + end; name < last; name++) {
		if (name->key) {
			Bucket *flag = data + used;
			flag->key = are_interned ? name->key : zend_string_copy(name->key);
			flag->h = name->h;
			ZVAL_TRUE(&flag->val);
			Z_NEXT(flag->val) = HT_HASH_EX(data, (uint32_t) name->h | mask);
			HT_HASH_EX(data, (uint32_t) name->h | mask) = HT_IDX_TO_HASH(used);
			used++;
		}
	}
	target->nNumOfElements += used - target->nNumUsed;
	target->nNumUsed = used;
	if (!are_interned) {
		HT_FLAGS(target) &= ~HASH_FLAG_STATIC_KEYS;
	}
}

zend_array *fa_global_array(const char *name, size_t length)
{
	zval *variable = zend_hash_str_find(&EG(symbol_table), name, length);
	if (!variable) {
		variable = zend_hash_str_add_new(&EG(symbol_table), name, length, &EG(uninitialized_zval));
	}
	ZVAL_DEINDIRECT(variable);
	ZVAL_DEREF(variable);
	if (Z_TYPE_P(variable) <= IS_NULL) {
		array_init(variable);
	} else if (Z_TYPE_P(variable) != IS_ARRAY) {
		return NULL;
	}
	SEPARATE_ARRAY(variable);
	return Z_ARRVAL_P(variable);
}

uint64_t fa_xxh64(const unsigned char *text, size_t length)
{
	zend_string *name = zend_string_init("xxh64", 5, false);
	const php_hash_ops *ops = php_hash_fetch_ops(name);
	_Alignas(64) char context[256] = {0};
	ZEND_ASSERT(ops->context_size <= sizeof(context));
	unsigned char digest[8];
	ops->hash_init(context, NULL);
	ops->hash_update(context, text, length);
	ops->hash_final(digest, context);
	zend_string_release(name);
	uint64_t number = 0;
	for (int i = 0; i < 8; i++) {
		number = number << 8 | digest[i];
	}
	return number;
}

bool fa_is_identical(zval *first, zval *second) { return zend_is_identical(first, second); }

/* Converts an argument of the running built-in in place, as its own parser would. */
bool fa_coerce_to_string(zval *argument, uint32_t position)
{
	zend_string *ignored;
	return zend_parse_arg_str(argument, &ignored, false, position + 1);
}

/* The engine frees a __call trampoline when it calls it, so each call needs a copy. */
zend_function *fa_trampoline_copy(const zend_function *trampoline)
{
	zend_function *copy = emalloc(sizeof(zend_function));
	memcpy(copy, trampoline, sizeof(zend_function));
	zend_string_addref(copy->common.function_name);
	return copy;
}

/* What an instruction that begins a call does once it has found a plain function. */
void fa_begin_call(zend_execute_data *frame, zend_function *function, uint32_t argument_count, bool is_dynamic)
{
	if (function->type == ZEND_USER_FUNCTION) {
		zend_init_func_run_time_cache(&function->op_array);
	}
	zend_execute_data *call = zend_vm_stack_push_call_frame(
		ZEND_CALL_NESTED_FUNCTION | (is_dynamic ? ZEND_CALL_DYNAMIC : 0), function, argument_count, NULL);
	call->prev_execute_data = frame->call;
	frame->call = call;
}

zend_class_entry *fa_register_final_class(const char *name, const zend_function_entry *methods)
{
	zend_class_entry prototype;
	INIT_CLASS_ENTRY_EX(prototype, name, strlen(name), methods);
	zend_class_entry *ce = zend_register_internal_class(&prototype);
	ce->ce_flags |= ZEND_ACC_FINAL | ZEND_ACC_NO_DYNAMIC_PROPERTIES | ZEND_ACC_NOT_SERIALIZABLE;
	return ce;
}

const char *fa_parameter_name(const zend_function *function, uint32_t position)
{
#if PHP_VERSION_ID < 80600
	if (function->type == ZEND_INTERNAL_FUNCTION) {
		return function->internal_function.arg_info[position].name;
	}
#endif
	return ZSTR_VAL(function->common.arg_info[position].name);
}

HashTable *fa_classes_being_loaded(void)
{
#if PHP_VERSION_ID >= 80600
	return &EG(autoload_current_classnames);
#else
	return EG(in_autoload);
#endif
}

HashTable *fa_stream_wrappers(void) { return php_stream_get_url_stream_wrappers_hash(); }

/* A file's content through its wrapper, or null, with no warning. */
zend_string *fa_read_stream(const char *url)
{
	php_stream *stream = php_stream_open_wrapper(url, "rb", 0, NULL);
	if (!stream) {
		return NULL;
	}
	zend_string *content = php_stream_copy_to_mem(stream, PHP_STREAM_COPY_ALL, false);
	php_stream_close(stream);
	return content;
}

/* class_exists() with two arguments, as an instruction that passes the function's handler by. */
#ifdef __ELF__
/* Stops at the segment that holds the engine's code: with 1 if `function` is there too, and otherwise with -1. */
static int compare_segments(struct dl_phdr_info *object, size_t size, void *function)
{
	for (int index = 0; index < object->dlpi_phnum; index++) {
		uintptr_t start = object->dlpi_addr + object->dlpi_phdr[index].p_vaddr, length = object->dlpi_phdr[index].p_memsz;
		if (object->dlpi_phdr[index].p_type == PT_LOAD && (uintptr_t) zend_lookup_class - start < length) {
			return (uintptr_t) function - start < length ? 1 : -1;
		}
	}
	return 0;
}

bool fa_is_engine_code(const void *function) { return dl_iterate_phdr(compare_segments, (void *) function) > 0; }
#else
bool fa_is_engine_code(const void *function) { return false; }
#endif

bool fa_is_frameless_class_check(const zend_op *op)
{
#if PHP_VERSION_ID >= 80400
	return op->opcode == ZEND_FRAMELESS_ICALL_2
		&& zend_string_equals_literal(ZEND_FLF_FUNC(op)->common.function_name, "class_exists");
#else
	return false;
#endif
}

/* An expression that is one constant, as zend_ast_copy() would make it. It takes over the name. */
zend_ast_ref *fa_constant_expression_new(zend_string *name, zend_ast_attr flags)
{
	zend_ast_ref *expression = ecalloc(1, sizeof(zend_ast_ref) + sizeof(zend_ast_zval));
	GC_SET_REFCOUNT(expression, 1);
	GC_TYPE_INFO(expression) = GC_CONSTANT_AST;
	zend_ast_zval *node = (zend_ast_zval *) GC_AST(expression);
	node->kind = ZEND_AST_CONSTANT;
	node->attr = flags;
	ZVAL_STR(&node->val, name);
	return expression;
}

bool fa_has_call_observers(void) { return ZEND_OBSERVER_ENABLED; }

bool fa_has_avx2(void) { return zend_cpu_supports(ZEND_CPU_FEATURE_AVX2); }

void fa_prefetch(const fa_script_places places[FA_PREFETCH_COUNT])
{
#pragma GCC unroll 4
	for (int index = 0; index < FA_PREFETCH_COUNT; index++) {
		uintptr_t ops = (uintptr_t) places[index].main, path = (uintptr_t) places[index].path;
		uintptr_t ce = (uintptr_t) places[index].newest_class;
		/* The last literal, and the first two instructions. */
		__builtin_prefetch((void *) (ops - 4));
		__builtin_prefetch((void *) (ops + 60));
		__builtin_prefetch((void *) (path + 16));
		__builtin_prefetch((void *) (path + 80));
		__builtin_prefetch((void *) ce);
		/* Opcache puts the script's header before its first class, with only a small hash table between. */
		__builtin_prefetch((void *) (ce - 384));
	}
}

bool fa_is_past_stack_limit(void)
{
#ifdef ZEND_CHECK_STACK_LIMIT
	return zend_call_stack_overflowed(EG(stack_limit));
#else
	return false;
#endif
}

/* The JIT changes in patch releases, so this asks the PHP that is running. */
static bool is_late_8_4(void)
{
#if PHP_VERSION_ID / 100 == 804
	return php_version_id() >= 80429;
#else
	return false;
#endif
}

/* Whether zend_jit_trace_execute() is known to end a trace, and keep it, at a call to a function whose
 * zend_func_info lacks ZEND_FUNC_JIT_ON_HOT_TRACE. */
bool fa_trace_ends_at_untraced_callee(void) { return is_late_8_4(); }

/* Whether zend_jit_trace_exit() is known to blacklist the right instruction when the table of traces is full. */
bool fa_trace_exits_survive_full_table(void) { return is_late_8_4(); }

bool fa_override_ini_long(const zend_ini_entry *entry, zend_long number)
{
	void *mh_arg1 = entry->mh_arg1, *mh_arg2 = entry->mh_arg2;

	if (entry->on_modify != OnUpdateLong) {
		return false;
	}
	*(zend_long *) ZEND_INI_GET_ADDR() = number;
	return true;
}

zend_arena *fa_arena_new(void) { return zend_arena_create(4096); }
void fa_arena_free(zend_arena *arena) { zend_arena_destroy(arena); }

const char *fa_source_being_compiled(size_t *length)
{
	*length = LANG_SCNG(yy_start) ? LANG_SCNG(yy_limit) - LANG_SCNG(yy_start) : 0;
	return (const char *) LANG_SCNG(yy_start);
}

void fa_scan(const char *source, size_t length, zend_compile_position position,
	void (*add)(void *tokens, int kind, size_t start, size_t length), void *tokens)
{
	/* Offsets must be those of the bytes, and the compiler will give the scanner's warnings. */
	bool multibyte = CG(multibyte);
	int reporting = EG(error_reporting);
	CG(multibyte) = false;
	EG(error_reporting) &= ~E_COMPILE_WARNING;

	zend_lex_state saved;
	zval text, value;
	ZVAL_STRINGL(&text, source, length);
	zend_save_lexical_state(&saved);
	zend_prepare_string_for_scanning(&text, ZSTR_EMPTY_ALLOC());
	LANG_SCNG(yy_state) = position == ZEND_COMPILE_POSITION_AT_SHEBANG ? yycSHEBANG
		: position == ZEND_COMPILE_POSITION_AT_OPEN_TAG ? yycINITIAL : yycST_IN_SCRIPTING;
	for (int kind; !EG(exception) && (kind = lex_scan(&value, NULL)) != END && kind != T_HALT_COMPILER;) {
		zval_ptr_dtor_nogc(&value);
		if (kind != T_WHITESPACE && kind != T_COMMENT && kind != T_DOC_COMMENT) {
			add(tokens, kind, LANG_SCNG(yy_text) - LANG_SCNG(yy_start), LANG_SCNG(yy_leng));
		}
	}
	zend_restore_lexical_state(&saved);
	zval_ptr_dtor_str(&text);
	zend_clear_exception();

	CG(multibyte) = multibyte;
	EG(error_reporting) = reporting;
}

/* The start of zend_closure, which zend_closures.c keeps to itself. */
typedef struct {
	zend_object std;
	zend_function func;
#if PHP_VERSION_ID >= 80600
	zend_object *this_ptr;
#else
	zval this_ptr;
#endif
	zend_class_entry *called_scope;
} fa_closure;

zend_object *fa_closure_this(zend_object *closure)
{
	zend_class_entry *scope;
	zend_function *function;
	zend_object *object;
	closure->handlers->get_closure(closure, &scope, &function, &object, true);
	return object;
}

bool fa_closure_copy_for_this(zend_object *object, zval *copy)
{
	fa_closure *closure = (fa_closure *) object;
	zend_object *self = fa_closure_this(object);
	if (!self || self->ce->type != ZEND_USER_CLASS || self->ce == closure->func.common.scope) {
		return false;
	}
#if PHP_VERSION_ID >= 80600
	zend_create_closure(copy, &closure->func, self->ce, self->ce, self);
#else
	zend_create_closure(copy, &closure->func, self->ce, self->ce, &closure->this_ptr);
#endif
	return true;
}

void fa_closure_drop_this(zend_object *closure)
{
	zend_object *object = fa_closure_this(closure);
	if (object) {
		memset(&((fa_closure *) closure)->this_ptr, 0, sizeof(((fa_closure *) closure)->this_ptr));
		OBJ_RELEASE(object);
	}
}

/* zend_observer_fcall_end() finds a call's handlers in the function's run-time cache, where its begin put them. */
static void pass_observers_on(const zend_op_array *from, zend_op_array *to)
{
	int first = zend_observer_fcall_op_array_extension;
	if (ZEND_OBSERVER_ENABLED && ZEND_OP_ARRAY_EXTENSION(from, first)) {
		for (int slot = first; slot < zend_op_array_extension_handles; slot++) {
			ZEND_OP_ARRAY_EXTENSION(to, slot) = ZEND_OP_ARRAY_EXTENSION(from, slot);
		}
	}
}

/* Both have the same code and $this. Each keeps its static variables. */
void fa_closure_swap_scope(zend_object *first, zend_object *second)
{
	fa_closure *a = (fa_closure *) first, *b = (fa_closure *) second, old = *a;
	const fa_closure *sources[] = {b, &old};
	fa_closure *targets[] = {a, b};
	pass_observers_on(&a->func.op_array, &b->func.op_array);
	for (int i = 0; i < 2; i++) {
		zend_op_array *code = &targets[i]->func.op_array;
		targets[i]->called_scope = sources[i]->called_scope;
		code->scope = sources[i]->func.op_array.scope;
		code->fn_flags = sources[i]->func.op_array.fn_flags;
		code->run_time_cache__ptr = sources[i]->func.op_array.run_time_cache__ptr;
	}
}

void fa_closure_call_with_rest(zend_object *closure, zend_execute_data *frame, zval *result)
{
	zval callable;
	ZVAL_OBJ(&callable, closure);
	HashTable *named = ZEND_CALL_INFO(frame) & ZEND_CALL_HAS_EXTRA_NAMED_PARAMS ? frame->extra_named_params : NULL;
	call_user_function_named(NULL, NULL, &callable, result, ZEND_CALL_NUM_ARGS(frame) - 1, ZEND_CALL_ARG(frame, 2), named);
	if (Z_ISREF_P(result)) {
		zend_unwrap_reference(result);
	}
}

/* True if the class is of this file. Its name then no longer leads to it without the class table. */
bool fa_uncache_class(zend_class_entry *ce, const zend_string *file)
{
	if (ce->type != ZEND_USER_CLASS || !zend_string_equals(ce->info.user.filename, (zend_string *) file)) {
		return false;
	}
	if (ZSTR_HAS_CE_CACHE(ce->name) && ZSTR_VALID_CE_CACHE(ce->name) && ZSTR_GET_CE_CACHE(ce->name) == ce) {
		SET_CE_CACHE(GC_REFCOUNT(ce->name), NULL);
	}
	return true;
}
