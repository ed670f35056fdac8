#include "shim.h"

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

zend_string *fa_string_alloc(size_t length) { return zend_string_alloc(length, 0); }
zend_string *fa_string_lower(zend_string *string) { return zend_string_tolower(string); }
void fa_string_release(zend_string *string) { zend_string_release(string); }
void fa_object_release(zend_object *object) { OBJ_RELEASE(object); }
zend_array *fa_array_new(void) { return zend_new_array(0); }
void fa_array_release(zend_array *array) { zend_array_release(array); }
zend_long fa_to_long(zval *value) { return zval_get_long(value); }
bool fa_to_bool(zval *value) { return zend_is_true(value); }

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

void fa_call(zend_function *function, zend_object *object, zend_class_entry *scope, zval *result, uint32_t count, zval *arguments)
{
	/* Set while a constant expression is evaluated; zend_lookup_class_ex() clears them likewise. */
	zend_string *filename = EG(filename_override);
	zend_long lineno = EG(lineno_override);
	EG(filename_override) = NULL;
	EG(lineno_override) = -1;
	zend_call_known_function(function, object, scope, result, count, arguments, NULL);
	EG(filename_override) = filename;
	EG(lineno_override) = lineno;
}

/* What ZEND_INIT_DYNAMIC_CALL and ZEND_INIT_USER_CALL do once they have found a plain function. */
void fa_begin_dynamic_call(zend_execute_data *frame, zend_function *function, uint32_t argument_count)
{
	if (function->type == ZEND_USER_FUNCTION) {
		zend_init_func_run_time_cache(&function->op_array);
	}
	zend_execute_data *call = zend_vm_stack_push_call_frame(
		ZEND_CALL_NESTED_FUNCTION | ZEND_CALL_DYNAMIC, function, argument_count, NULL);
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

const char *fa_builtin_parameter_name(const zend_function *function, uint32_t position)
{
#if PHP_VERSION_ID >= 80600
	return ZSTR_VAL(function->internal_function.arg_info[position].name);
#else
	return function->internal_function.arg_info[position].name;
#endif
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

zend_arena *fa_arena_new(void) { return zend_arena_create(4096); }
void fa_arena_free(zend_arena *arena) { zend_arena_destroy(arena); }
