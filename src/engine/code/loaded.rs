//! Seeing code as a request gets it, from the compiler or from opcache.

use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::{
    compiler::CompileFile,
    counts::{Counts, tables},
    notes::Notes,
    op_array::OpArray,
    prefetch,
    record::{self, Judge},
    script::Script,
};
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    symbols::function::Function,
    sys::{self, eg},
    values::{string::Str, value::Value},
};

/// A script whose functions and classes have just been declared, and whose main code has not run.
#[derive(Clone, Copy)]
pub struct Loaded {
    /// None after `opcache_compile_file()`.
    pub main: Option<OpArray>,
    /// The real path, of a file that is about to run.
    pub path: Option<Str>,
    pub before: Counts,
    pub notes: Notes,
}

impl Loaded {
    #[inline]
    pub fn new(main: Option<OpArray>, path: Option<Str>, before: Counts) -> Self {
        Self { main, path, before, notes: main.map_or(Notes::NONE, Notes::of) }
    }

    /// Whether it comes from opcache's shared memory or its file cache.
    #[inline]
    pub fn is_from_opcache(self) -> bool {
        // SAFETY: the handle is live.
        self.main.is_some_and(|main| unsafe { (*main.raw()).refcount.is_null() })
    }

    /// All of its code, shared or not. Only before any PHP code has run since.
    pub fn script(self) -> Script {
        let mut script = Script::with_shared_code();
        self.main.inspect(|main| script.add(main.function()));
        self.before.add_newer(&mut script);
        script
    }
}

/// What sees each file and `eval` once [`watch`] has been called. It is a type so that its common cases are compiled
/// into the hook, which a request passes hundreds of times.
pub trait Observer: Judge {
    /// Sees a file's path first. True has the `include` do nothing.
    fn skips(path: Str) -> bool;
    /// If this throws, the code does not run.
    fn after_load(loaded: Loaded);
}

static HOOK: Startup<CompileFile> = Startup::new();
static PREVIOUS: Startup<CompileFile> = Startup::new();
static AFTER_LOAD: Startup<fn(Loaded)> = Startup::new();
static IS_WATCHING: AtomicBool = AtomicBool::new(false);

/// Only while the module starts.
pub fn on_each<O: Observer>() {
    HOOK.set(Some(load::<O>));
    AFTER_LOAD.set(Some(O::after_load));
    hook::on_uninstall(|| IS_WATCHING.store(false, Ordering::Relaxed));
}

unsafe extern "C" fn load<O: Observer>(handle: *mut sys::zend_file_handle, kind: i32) -> *mut sys::zend_op_array {
    // SAFETY: chaining.
    boundary::enter(|| unsafe {
        let path = if (*handle).opened_path.is_null() { (*handle).filename } else { (*handle).opened_path };
        if !path.is_null() && O::skips(Str::from_raw(path)) {
            return sys::fa_code_that_returns_true();
        }
        let before = Counts::now();
        let next = PREVIOUS.get().unwrap_unchecked();
        let main = record::vet::<O>(next(handle, kind), before, next, kind);
        if !main.is_null() {
            prefetch::step(path, OpArray::from_raw(main));
            O::after_load(Loaded::new(Some(OpArray::from_raw(main)), Some(Str::from_raw((*main).filename)), before));
        }
        main
    })
}

#[inline]
pub fn is_watching() -> bool {
    IS_WATCHING.load(Ordering::Acquire)
}

/// For the rest of the process's life. This must stand in front of opcache's hook, so only a request can start it.
pub fn watch() {
    static LOCK: Mutex<()> = Mutex::new(());

    let _lock = LOCK.lock();
    if let Some(hook) = HOOK.get().filter(|_| !is_watching()) {
        // SAFETY: a global of the engine. Other threads read the static only once they see the hook.
        unsafe { hook::chain(&raw mut sys::zend_compile_file, hook, &PREVIOUS) };
        IS_WATCHING.store(true, Ordering::Release);
    }
}

/// For code that does not pass the hook.
#[inline]
pub fn show(loaded: Loaded) {
    boundary::enter(|| AFTER_LOAD.get().map(|body| body(loaded)));
}

/// The functions and classes that every request has.
pub fn preloaded() -> Script {
    let ((functions, classes), Counts(function_count, class_count)) = (tables(), Counts::persistent());
    let mut script = Script::with_shared_code();
    // SAFETY: these are entries of a function table and of a class table.
    unsafe { script.add_declarations(functions.values().take(function_count), classes.values().take(class_count)) };
    script
}

/// All the code that the request can still reach, from these functions and classes on.
pub fn everything(since: Counts) -> Script {
    let mut script = Script::with_shared_code();
    since.add_newer(&mut script);
    // SAFETY: the store has `top` slots, and marks a free one in its lowest bit. A Fiber keeps its frames.
    unsafe {
        add_files_under_way(&mut script, (*eg()).current_execute_data);
        let store = &(*eg()).objects_store;
        for object in (1..store.top as usize).map(|id| *store.object_buckets.add(id)).filter(|at| at.addr() & 1 == 0) {
            if (*object).ce == sys::zend_ce_closure {
                let function = Function::from_raw(sys::zend_get_closure_method_def(object).cast_mut());
                function.inspect(|&function| script.add(function));
            } else if (*object).ce == sys::zend_ce_fiber
                && let fiber = object.cast::<sys::zend_fiber>()
                && (*fiber).context.status == sys::ZEND_FIBER_STATUS_SUSPENDED
            {
                add_files_under_way(&mut script, (*fiber).execute_data);
            }
        }
        #[cfg(attributes_on_constants)]
        for constant in crate::engine::symbols::constant::table().values() {
            script.add_attributes((*constant.pointer::<sys::zend_constant>()).attributes);
        }
    }
    script
}

/// # Safety
/// `frame` is null or the top of a live stack.
unsafe fn add_files_under_way(script: &mut Script, frame: *mut sys::zend_execute_data) {
    // SAFETY: the caller's promise. A function outlives its frames.
    let functions = unsafe {
        std::iter::successors(frame.as_ref(), |frame| frame.prev_execute_data.as_ref())
            .filter_map(|frame| Function::from_raw(frame.func))
    };
    functions.filter(|function| function.name().is_none()).for_each(|main| script.add(main));
}

/// The files that declare the preloaded functions and classes. One may come several times.
pub fn preloaded_files() -> impl Iterator<Item = Str> {
    let (functions, classes) = tables();
    // SAFETY: the tables hold pointers to functions and to classes, and start with those that every request has.
    unsafe {
        let functions = functions.values().take((*eg()).persistent_functions_count as usize);
        let classes = classes.values().take((*eg()).persistent_classes_count as usize);
        let classes = classes.map(Value::pointer::<sys::zend_class_entry>);
        functions.filter_map(|entry| Some(Function::from_raw(entry.pointer())?.declared_at()?.0)).chain(
            classes
                .filter(|&class| i64::from((*class).type_) == i64::from(sys::FA_USER_CLASS))
                .map(|class| Str::from_raw((*class).info.user.filename)),
        )
    }
}
