//! Seeing code as the compiler and the optimiser finish it.

use std::ffi::c_void;

use super::{
    compiler::{BEHIND_OPCACHE, CompileFile},
    counts::Counts,
    loaded::{self, Loaded},
    op_array::OpArray,
    script::{Declared, Script},
    shared,
    source::{self, Rewrite},
};
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    sys,
    values::{array::Array, string::Str},
};

type CompileString = unsafe extern "C" fn(
    *mut sys::zend_string,
    *const std::ffi::c_char,
    sys::zend_compile_position,
) -> *mut sys::zend_op_array;

static EDIT: Startup<fn(&mut Script)> = Startup::new();
static REWRITE: Startup<Rewrite> = Startup::new();
static WANTS_EXPRESSIONS: Startup<fn() -> bool> = Startup::new();

/// Has `edit` see each script after opcache's optimiser, at any optimisation level, and before the JIT.
pub fn after_optimizer(wanted: fn() -> bool, edit: fn(&mut Script)) -> anyhow::Result<()> {
    type Pass = (fn() -> bool, fn(&mut Script));
    static PASS: Startup<Pass> = Startup::new();

    unsafe extern "C" fn run(script: *mut sys::zend_script, _: *mut c_void) {
        boundary::enter(|| {
            let Some((_, edit)) = PASS.get().filter(|(wanted, _)| wanted()) else { return };
            // SAFETY: `zend_optimize_script()` calls registered passes last, on finished code.
            edit(&mut unsafe {
                let functions = Array::from_raw(&raw mut (*script).function_table);
                let classes = Array::from_raw(&raw mut (*script).class_table);
                let main = OpArray::from_raw(&raw mut (*script).main_op_array);
                let mut script = Script::default();
                script.add(main.function());
                script.add_declarations(functions.values(), classes.values());
                script.declared = Declared(Some(functions));
                script
            });
        });
    }

    PASS.set(Some((wanted, edit)));
    // SAFETY: the pass is unregistered before the module is unloaded.
    let number = unsafe { sys::zend_optimizer_register_pass(Some(run)) };
    anyhow::ensure!(number >= 0, "other extensions have taken all of the optimiser's slots for passes");
    // SAFETY: that is the number of our pass.
    hook::on_uninstall(move || unsafe { sys::zend_optimizer_unregister_pass(number) });
    Ok(())
}

/// Gives source that does not parse a second chance in [`around_compiler`], as `rewrite` changes it.
pub fn on_parse_error(rewrite: Rewrite) {
    REWRITE.set(Some(rewrite));
    hook::on_uninstall(|| REWRITE.set(None));
}

/// Has `edit` see each file and `eval` as it leaves the compiler. Opcache hooks the compiler after all
/// modules have started, so it caches the edited code, and a cached file costs nothing. See
/// [`Script::of_file`] for `wants_expressions`.
pub fn around_compiler(wants_expressions: fn() -> bool, edit: fn(&mut Script)) {
    static FILE: Startup<CompileFile> = Startup::new();
    static STRING: Startup<CompileString> = Startup::new();

    unsafe extern "C" fn file(handle: *mut sys::zend_file_handle, kind: i32) -> *mut sys::zend_op_array {
        // SAFETY: chaining to the compiler, which is never null.
        unsafe {
            let next = FILE.get().unwrap_unchecked();
            shared::begin_generation();
            // Phar's hook would open the stub of an archive anew.
            let is_archive = || Str::from_raw((*handle).filename).bytes().windows(5).any(|part| part == b".phar");
            let again = |handle| if is_archive() { sys::compile_file(handle, kind) } else { next(handle, kind) };
            compile(
                loaded::is_watching(),
                || next(handle, kind),
                || source::retry_file(&*handle, REWRITE.get()?, again),
            )
        }
    }
    unsafe extern "C" fn string(
        source: *mut sys::zend_string,
        name: *const std::ffi::c_char,
        position: sys::zend_compile_position,
    ) -> *mut sys::zend_op_array {
        // SAFETY: chaining to the compiler, which is never null.
        unsafe {
            let next = |source| STRING.get().unwrap_unchecked()(source, name, position);
            compile(false, || next(source), || source::retry_string(source, position, REWRITE.get()?, next))
        }
    }

    WANTS_EXPRESSIONS.set(Some(wants_expressions));
    EDIT.set(Some(edit));
    BEHIND_OPCACHE.set(Some(file));
    // SAFETY: globals of the engine.
    unsafe {
        hook::chain(&raw mut sys::zend_compile_file, file, &FILE);
        hook::chain(&raw mut sys::zend_compile_string, string, &STRING);
    }
}

/// What [`loaded::watch`] does not see is shown from here: an `eval`, or a file whose error handler began the watch.
unsafe fn compile(
    is_watched: bool,
    compiler: impl FnOnce() -> *mut sys::zend_op_array,
    retry: impl FnOnce() -> Option<*mut sys::zend_op_array>,
) -> *mut sys::zend_op_array {
    let before = Counts::now();
    let main = compiler();
    let main = if main.is_null() { boundary::enter(retry).unwrap_or(main) } else { main };
    if let Some(edit) = EDIT.get().filter(|_| !main.is_null()) {
        // SAFETY: the compiler has finished it.
        let main = unsafe { OpArray::from_raw(main) };
        boundary::enter(|| {
            let mut script = Script::of_file(main, WANTS_EXPRESSIONS.get().is_some_and(|wants| wants()));
            script.add(main.function());
            before.add_newer(&mut script);
            edit(&mut script);
        });
        if !is_watched && loaded::is_watching() {
            loaded::show(Loaded::new(Some(main), None, before));
        }
    }
    main
}
