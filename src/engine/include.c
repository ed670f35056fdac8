/* Including a file with no call to the function that holds the instruction. */
#include "shim.h"

/* Whether another extension would miss calls and files that do not pass through the VM's own instructions. */
bool fa_is_execution_hooked(void)
{
	return ZEND_OBSERVER_ENABLED || zend_execute_ex != execute_ex || zend_execute_internal;
}

/* What zend_include_or_eval() does for include and require_once. */
static zend_op_array *compile_included(uint32_t kind, zend_string *path)
{
	if (kind == ZEND_INCLUDE) {
		return compile_filename(ZEND_INCLUDE, path);
	}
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

/* Runs a file's main code, unless opcache has done all that it does. */
static void run_included(zend_op_array *code, const zend_op_array *includer, zval *path)
{
	const zend_op *op = code->opcodes;
	char *cache = (char *) RUN_TIME_CACHE(code);
	while (op->opcode == ZEND_DECLARE_CLASS_DELAYED && cache && *(void **) (cache + op->extended_value)) {
		op++;
	}
	if (is_end(op)) {
		return;
	}
	while (op->opcode == ZEND_DECLARE_CLASS_DELAYED || op->opcode == ZEND_DECLARE_CLASS) {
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

/* Does what a function of one argument would do whose only work is the instruction `op`, which includes that
 * argument. The function has a frame meanwhile, so messages, backtraces and opcache are as they would be. */
void fa_include(zend_op_array *includer, const zend_op *op, zend_string *path)
{
	zend_execute_data *caller = EG(current_execute_data);
	zend_execute_data *frame =
		zend_vm_stack_push_call_frame(ZEND_CALL_TOP_FUNCTION | ZEND_CALL_DYNAMIC, (zend_function *) includer, 1, NULL);
	frame->opline = op;
	frame->call = NULL;
	frame->return_value = NULL;
	frame->prev_execute_data = caller;
	frame->run_time_cache = NULL;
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
	EG(current_execute_data) = frame;

	zend_op_array *code = compile_included(op->extended_value, path);
	if (code) {
		if (!EG(exception)) {
			run_included(code, includer, argument);
		}
		zend_destroy_static_vars(code);
		destroy_op_array(code);
		efree_size(code, sizeof(zend_op_array));
	}

	EG(current_execute_data) = caller;
	EG(fake_scope) = scope;
	EG(filename_override) = file;
	EG(lineno_override) = line;
	EG(jit_trace_num) = trace;
	if (ZEND_CALL_INFO(frame) & ZEND_CALL_HAS_SYMBOL_TABLE) {
		zend_clean_and_cache_symbol_table(frame->symbol_table);
	}
	zval_ptr_dtor_nogc(argument);
	zend_vm_stack_free_call_frame(frame);
	if (EG(exception) && !caller) {
		zend_throw_exception_internal(NULL);
	} else if (EG(exception) && caller->func && ZEND_USER_CODE(caller->func->type)
			&& caller->opline->opcode != ZEND_HANDLE_EXCEPTION) {
		zend_rethrow_exception(caller);
	}
}
