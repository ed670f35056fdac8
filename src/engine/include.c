/* Including a file with no call to the function that holds the instruction. */
#include "shim.h"

/* Whether another extension would miss calls and files that do not pass through the VM's own instructions. */
bool fa_is_execution_hooked(void)
{
	return ZEND_OBSERVER_ENABLED || zend_execute_ex != execute_ex || zend_execute_internal;
}

/* What compile_filename() does. Opcache rarely opens the file, and then there is nothing to close. */
static zend_always_inline zend_op_array *compile_included(zend_string *path)
{
	zend_file_handle file = {.type = ZEND_HANDLE_FILENAME, .filename = zend_string_copy(path)};
	zend_op_array *code = zend_compile_file(&file, ZEND_INCLUDE);
	if (file.type == ZEND_HANDLE_FILENAME && !file.opened_path && !file.buf && file.filename == path) {
		zend_string_release(path);
		return code;
	}
	if (code && file.handle.stream.handle) {
		zend_hash_add_empty_element(&EG(included_files), file.opened_path ? file.opened_path : path);
	}
	zend_destroy_file_handle(&file);
	return code;
}

/* What zend_include_or_eval() does for require_once. */
static zend_never_inline zend_op_array *compile_required_once(zend_string *path)
{
	zend_op_array *code = NULL;
	zend_string *real = zend_resolve_path(path);
	if (EG(exception) || (real && zend_hash_exists(&EG(included_files), real))) {
		zend_tmp_string_release(real);
		return NULL;
	}
	zend_file_handle file;
	zend_stream_init_filename_ex(&file, real ? real : path);
	if (zend_stream_open(&file) == SUCCESS) {
		if (!file.opened_path) {
			file.opened_path = zend_string_copy(file.filename);
		}
		if (zend_hash_add_empty_element(&EG(included_files), file.opened_path)) {
			code = zend_compile_file(&file, ZEND_REQUIRE);
		}
	} else if (!EG(exception)) {
		zend_message_dispatcher(ZMSG_FAILED_REQUIRE_FOPEN, ZSTR_VAL(path));
	}
	zend_destroy_file_handle(&file);
	zend_tmp_string_release(real);
	return code;
}

static bool is_end(const zend_op *op) { return op->opcode == ZEND_RETURN && op->op1_type == IS_CONST; }

static bool declares_class(const zend_op *op)
{
	return op->opcode == ZEND_DECLARE_CLASS || op->opcode == ZEND_DECLARE_CLASS_DELAYED;
}

/* Makes a frame the running one, at `op`, for code that the VM does not run. */
static zend_always_inline void enter(zend_execute_data *frame, const zend_op *op)
{
	frame->opline = op;
	frame->call = NULL;
	frame->return_value = NULL;
	frame->prev_execute_data = EG(current_execute_data);
	frame->run_time_cache = NULL;
	EG(current_execute_data) = frame;
}

static zend_always_inline void leave(zend_execute_data *frame)
{
	EG(current_execute_data) = frame->prev_execute_data;
	if (UNEXPECTED(ZEND_CALL_INFO(frame) & ZEND_CALL_HAS_SYMBOL_TABLE)) {
		zend_clean_and_cache_symbol_table(frame->symbol_table);
	}
	zend_vm_stack_free_call_frame(frame);
}

/* As zend_call_function() ends. */
static zend_never_inline void pass_exception_on(void)
{
	zend_execute_data *caller = EG(current_execute_data);
	if (!caller) {
		zend_throw_exception_internal(NULL);
	} else if (caller->func && ZEND_USER_CODE(caller->func->type) && caller->opline->opcode != ZEND_HANDLE_EXCEPTION) {
		zend_rethrow_exception(caller);
	}
}

/* What the VM's handler does for `op`, which is all that is left of a file's main code. */
static zend_never_inline void declare_class(zend_op_array *code, const zend_op *op)
{
	zend_execute_data *frame = zend_vm_stack_push_call_frame(ZEND_CALL_TOP_CODE, (zend_function *) code, 0, NULL);
	zval *key = RT_CONSTANT(op, op->op1), *slot;
	zend_string *parent = op->op2_type == IS_CONST ? Z_STR_P(RT_CONSTANT(op, op->op2)) : NULL;
	enter(frame, op);
	if (op->opcode == ZEND_DECLARE_CLASS) {
		do_bind_class(key, parent);
	} else if ((slot = zend_hash_find_known_hash(EG(class_table), Z_STR_P(key + 1)))) {
		zend_bind_class_in_slot(slot, key, parent);
	}
	leave(frame);
}

/* Runs a file's main code in the VM. */
static zend_never_inline void execute_included(zend_op_array *code, const zend_op_array *includer, zval *path)
{
	const zend_op *op = code->opcodes;
	while (declares_class(op)) {
		op++;
	}
	HashTable variables;
	zend_hash_init(&variables, 0, NULL, ZVAL_PTR_DTOR, false);
	if (includer->last_var && !is_end(op)) {
		Z_TRY_ADDREF_P(path);
		zend_hash_add_new(&variables, includer->vars[0], path);
	}
	zend_execute_data *frame =
		zend_vm_stack_push_call_frame(ZEND_CALL_TOP_CODE | ZEND_CALL_HAS_SYMBOL_TABLE, (zend_function *) code, 0, NULL);
	frame->symbol_table = &variables;
	zend_init_code_execute_data(frame, code, NULL);
	zend_execute_ex(frame);
	zend_vm_stack_free_call_frame(frame);
	zend_hash_destroy(&variables);
}

/* Runs a file's main code. Opcache may have done all that it does, and most other files only declare a class. */
static zend_always_inline void run_included(zend_op_array *code, const zend_op_array *includer, zval *path)
{
	const zend_op *op = code->opcodes;
	while (op->opcode == ZEND_DECLARE_CLASS_DELAYED && RUN_TIME_CACHE(code)
			&& *(void **) ((char *) RUN_TIME_CACHE(code) + op->extended_value)) {
		op++;
	}
	if (is_end(op)) {
		return;
	}
	/* Parents load by recursion, and it is the VM that throws at the stack's limit. */
	if (declares_class(op) && is_end(op + 1) && !code->last_var && !fa_is_past_stack_limit()) {
		declare_class(code, op);
	} else {
		execute_included(code, includer, path);
	}
}

/* Does what a function of one argument would do whose only work is the instruction `op`, which includes that
 * argument. The function has a frame meanwhile, so messages, backtraces and opcache are as they would be. */
void fa_include(zend_op_array *includer, const zend_op *op, zend_string *path)
{
	zend_execute_data *frame =
		zend_vm_stack_push_call_frame(ZEND_CALL_TOP_FUNCTION | ZEND_CALL_DYNAMIC, (zend_function *) includer, 1, NULL);
	enter(frame, op);
	zval *argument = ZEND_CALL_VAR(frame, op->op1.var);
	ZVAL_STR_COPY(argument, path);

	/* As zend_call_function() and zend_lookup_class_ex() keep them. */
	__typeof__(EG(fake_scope)) scope = EG(fake_scope);
	zend_string *file = EG(filename_override);
	zend_long line = EG(lineno_override);
	uint32_t trace = EG(jit_trace_num);
	EG(fake_scope) = NULL;
	EG(filename_override) = NULL;
	EG(lineno_override) = -1;

	zend_op_array *code = op->extended_value == ZEND_INCLUDE ? compile_included(path) : compile_required_once(path);
	if (code) {
		if (!EG(exception)) {
			run_included(code, includer, argument);
		}
		if (code->num_dynamic_func_defs || ZEND_MAP_PTR(code->static_variables_ptr)) {
			zend_destroy_static_vars(code);
		}
		/* A copy of opcache's owns nothing but its run-time cache. */
		if (code->refcount || ZEND_MAP_PTR(code->run_time_cache)) {
			destroy_op_array(code);
		}
		efree_size(code, sizeof(zend_op_array));
	}

	EG(fake_scope) = scope;
	EG(filename_override) = file;
	EG(lineno_override) = line;
	EG(jit_trace_num) = trace;
	zval_ptr_dtor_nogc(argument);
	leave(frame);
	if (UNEXPECTED(EG(exception))) {
		pass_exception_on();
	}
}

/* The same from the frame of a built-in method, as if it had been called with `name`. */
void fa_include_in_method(zend_op_array *includer, const zend_op *op, zend_string *path,
	zend_function *method, zend_object *object, zend_string *name)
{
	zend_execute_data *frame =
		zend_vm_stack_push_call_frame(ZEND_CALL_TOP_FUNCTION | ZEND_CALL_DYNAMIC | ZEND_CALL_HAS_THIS, method, 1, object);
	ZVAL_STR_COPY(ZEND_CALL_ARG(frame, 1), name);
	frame->prev_execute_data = EG(current_execute_data);
	EG(current_execute_data) = frame;
	fa_include(includer, op, path);
	zval_ptr_dtor_str(ZEND_CALL_ARG(frame, 1));
	leave(frame);
	if (UNEXPECTED(EG(exception))) {
		pass_exception_on();
	}
}

/* What include_once gives for a file that is included already, as code. The compiler is spared, since a warm request
 * has none of it in the processor's cache. Like opcache's copies, the result owns nothing. */
zend_op_array *fa_code_that_returns_true(void)
{
	ZEND_TLS struct {
		zend_op op;
		zval value;
	} body;
	zend_op_array *code = ecalloc(1, sizeof(zend_op_array));

	code->type = ZEND_USER_FUNCTION;
	code->fn_flags = ZEND_ACC_DONE_PASS_TWO | ZEND_ACC_HEAP_RT_CACHE;
	code->filename = ZSTR_EMPTY_ALLOC();
	code->T = ZEND_OBSERVER_ENABLED;
	code->cache_size = zend_op_array_extension_handles * sizeof(void *);
	code->opcodes = &body.op;
	code->literals = &body.value;
	code->last = code->last_literal = 1;
	if (!body.op.handler) {
		ZVAL_TRUE(&body.value);
		body.op = (zend_op) {.opcode = ZEND_RETURN, .op1_type = IS_CONST};
		ZEND_PASS_TWO_UPDATE_CONSTANT(code, &body.op, body.op.op1);
		zend_vm_set_opcode_handler(&body.op);
	}
	return code;
}
