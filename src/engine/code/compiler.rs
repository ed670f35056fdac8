//! Seeing code as the compiler and the optimiser finish it.

use std::ffi::c_void;

use parking_lot::Mutex;

use crate::engine::{
    Array, Str, boundary, cg,
    hook::{self, Startup},
    script::{Declared, Script},
    source::{self, Rewrite},
    sys,
};

#[inline]
pub fn is_running() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).in_compilation }
}

pub fn is_preloading() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).compiler_options & sys::ZEND_COMPILE_PRELOAD != 0 }
}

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
                let mut script =
                    Script::collect(&raw mut (*script).main_op_array, false, functions.values(), classes.values());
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

type CompileFile = unsafe extern "C" fn(*mut sys::zend_file_handle, i32) -> *mut sys::zend_op_array;
type CompileString = unsafe extern "C" fn(
    *mut sys::zend_string,
    *const std::ffi::c_char,
    sys::zend_compile_position,
) -> *mut sys::zend_op_array;

static EDIT: Startup<fn(&mut Script)> = Startup::new();

/// Has `edit` see each file and `eval` as it leaves the compiler. Opcache hooks the compiler after all
/// modules have started, so it caches the edited code, and a cached file costs nothing. Source that
/// does not parse gets a second chance, as `rewrite` changes it.
pub fn around_compiler(rewrite: Rewrite, edit: fn(&mut Script)) {
    static REWRITE: Startup<Rewrite> = Startup::new();
    static FILE: Startup<CompileFile> = Startup::new();
    static STRING: Startup<CompileString> = Startup::new();

    unsafe extern "C" fn file(handle: *mut sys::zend_file_handle, kind: i32) -> *mut sys::zend_op_array {
        // SAFETY: chaining to the compiler, which is never null.
        unsafe {
            let next = FILE.get().unwrap_unchecked();
            // Phar's hook would open the stub of an archive anew.
            let is_archive = || Str::from_raw((*handle).filename).bytes().windows(5).any(|part| part == b".phar");
            let again = |handle| if is_archive() { sys::compile_file(handle, kind) } else { next(handle, kind) };
            compile(|| next(handle, kind), || source::retry_file(&*handle, REWRITE.get()?, again))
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
            compile(|| next(source), || source::retry_string(source, position, REWRITE.get()?, next))
        }
    }

    REWRITE.set(Some(rewrite));
    EDIT.set(Some(edit));
    // SAFETY: globals of the engine.
    unsafe {
        hook::chain(&raw mut sys::zend_compile_file, file, &FILE);
        hook::chain(&raw mut sys::zend_compile_string, string, &STRING);
    }
}

/// From now on, has `body` see the real path of each file that is about to run, also when opcache
/// serves it. This must stand in front of opcache's hook, so it waits until a request asks for it.
pub fn before_each_file(body: fn(Str)) {
    static BODY: Startup<fn(Str)> = Startup::new();
    static PREVIOUS: Startup<CompileFile> = Startup::new();
    static IS_INSTALLED: Mutex<bool> = Mutex::new(false);

    unsafe extern "C" fn run(handle: *mut sys::zend_file_handle, kind: i32) -> *mut sys::zend_op_array {
        // SAFETY: chaining. If the body throws, the caller destroys the code and does not run it.
        unsafe {
            let code = PREVIOUS.get().unwrap_unchecked()(handle, kind);
            if let (Some(code), Some(body)) = (code.as_ref(), BODY.get()) {
                boundary::enter(|| body(Str::from_raw(code.filename)));
            }
            code
        }
    }

    if let mut is_installed = IS_INSTALLED.lock()
        && !std::mem::replace(&mut *is_installed, true)
    {
        BODY.set(Some(body));
        hook::on_uninstall(|| *IS_INSTALLED.lock() = false);
        // SAFETY: a global of the engine. Other threads read the statics only once they see the hook.
        unsafe { hook::chain(&raw mut sys::zend_compile_file, run, &PREVIOUS) }
    }
}

unsafe fn compile(
    compiler: impl FnOnce() -> *mut sys::zend_op_array,
    retry: impl FnOnce() -> Option<*mut sys::zend_op_array>,
) -> *mut sys::zend_op_array {
    // SAFETY: the compiler appends what it declares to these tables, as `zend_accel_move_user_functions()`
    // relies on too.
    unsafe {
        let (functions, classes) = (Array::from_raw((*cg()).function_table), Array::from_raw((*cg()).class_table));
        let (function_count, class_count) = (functions.len(), classes.len());
        let main = compiler();
        let main = if main.is_null() { boundary::enter(retry).unwrap_or(main) } else { main };
        if let Some(edit) = EDIT.get().filter(|_| !main.is_null()) {
            let added = |table: Array, before| table.values().rev().take(table.len().saturating_sub(before));
            boundary::enter(|| {
                edit(&mut Script::collect(main, true, added(functions, function_count), added(classes, class_count)));
            });
        }
        main
    }
}
