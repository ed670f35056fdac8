//! The engine's function pointers that we replace, and putting them back.
//!
//! Hooks are installed while the process starts and removed while it shuts down. No request runs at
//! either time, so requests read them without a lock.

use std::{
    cell::UnsafeCell,
    ffi::c_int,
    sync::atomic::{self, AtomicBool, Ordering},
};

use parking_lot::Mutex;

use super::{boundary, module};
use crate::engine::{
    sys,
    values::{array::Array, value::Value},
};

/// A value that is written only while nothing can read it: before its hook is installed, or after.
pub struct Startup<T>(UnsafeCell<Option<T>>);

// SAFETY: see the module's comment.
unsafe impl<T> Sync for Startup<T> {}

impl<T: Copy> Startup<T> {
    pub const fn new() -> Self {
        Self(UnsafeCell::new(None))
    }

    #[inline]
    pub fn get(&self) -> Option<T> {
        // SAFETY: see the module's comment.
        unsafe { *self.0.get() }
    }

    pub fn set(&self, value: Option<T>) {
        // SAFETY: see the module's comment.
        unsafe { *self.0.get() = value }
    }
}

struct Undo(Box<dyn FnOnce()>);

// SAFETY: what the closures point at belongs to the process, not to a thread.
unsafe impl Send for Undo {}

static UNDO: Mutex<Vec<Undo>> = Mutex::new(Vec::new());

/// Has [`uninstall_all`] run `undo`.
pub fn on_uninstall(undo: impl FnOnce() + 'static) {
    UNDO.lock().push(Undo(Box::new(undo)));
}

/// Keeps a value until the module shuts down.
pub fn keep<T>(value: T) -> &'static T {
    let value = Box::into_raw(Box::new(value));
    // SAFETY: it is freed once, after the last request.
    on_uninstall(move || drop(unsafe { Box::from_raw(value) }));
    // SAFETY: it has just been made.
    unsafe { &*value }
}

/// Removes every hook, the newest first, so that the module can be unloaded or started again.
pub fn uninstall_all() {
    let undo = std::mem::take(&mut *UNDO.lock());
    undo.into_iter().rev().for_each(|Undo(undo)| undo());
}

/// Puts `ours` in `slot`, and keeps what was there in `previous`. Uninstalling leaves alone a hook
/// that another extension has put there since.
///
/// # Safety
/// `F` is a function pointer, and `slot` lasts until the module shuts down.
pub unsafe fn chain<F: Copy>(slot: *mut Option<F>, ours: F, previous: &'static Startup<F>) {
    // SAFETY: the caller's promise.
    unsafe {
        previous.set(slot.read());
        atomic::fence(Ordering::SeqCst);
        slot.write_volatile(Some(ours));
        let installed = slot.cast::<usize>().read();
        on_uninstall(move || {
            if slot.cast::<usize>().read() == installed {
                slot.write(previous.get());
            }
        });
    }
}

/// Runs `body` once every extension has started, before opcache preloads anything.
pub fn after_startup(body: fn() -> anyhow::Result<()>) {
    static BODY: Startup<fn() -> anyhow::Result<()>> = Startup::new();
    static PREVIOUS: Startup<unsafe extern "C" fn() -> c_int> = Startup::new();

    unsafe extern "C" fn run() -> c_int {
        // SAFETY: chaining, as `zend_post_startup()` expects.
        if PREVIOUS.get().is_some_and(|previous| unsafe { previous() } != sys::SUCCESS) {
            return sys::FAILURE;
        }
        boundary::lifecycle(|| BODY.get().map_or(Ok(()), |body| body()))
    }

    BODY.set(Some(body));
    // SAFETY: a global of the engine.
    unsafe { chain(&raw mut sys::zend_post_startup_cb, run, &PREVIOUS) }
}

/// Runs `body` in each new child process, on the thread that forked. It must take no lock.
pub fn after_fork(body: fn()) {
    static BODY: Startup<fn()> = Startup::new();
    type Handler = Option<extern "C" fn()>;

    unsafe extern "C" {
        safe fn pthread_atfork(before: Handler, in_parent: Handler, in_child: Handler) -> c_int;
    }
    extern "C" fn run() {
        BODY.get().inspect(|body| body());
    }

    BODY.set(Some(body));
    on_uninstall(|| BODY.set(None));
    // The C library forgets the handler if it unloads this one.
    pthread_atfork(None, None, Some(run));
}

/// Runs `body` unless an earlier request of this process has. Other threads wait for it.
#[inline]
pub fn once_in_process(body: fn()) {
    static IS_DONE: AtomicBool = AtomicBool::new(false);
    static LOCK: Mutex<()> = Mutex::new(());

    #[cold]
    fn run(body: fn()) {
        let _lock = LOCK.lock();
        if !IS_DONE.load(Ordering::Acquire) {
            body();
            on_uninstall(|| IS_DONE.store(false, Ordering::Relaxed));
            // Preloading is a request too, which php-fpm may run before it sets a pool up.
            IS_DONE.store(module::has_started(), Ordering::Release);
        }
    }
    if !IS_DONE.load(Ordering::Acquire) {
        run(body);
    }
}

/// Runs `body` in each request after the last RSHUTDOWN. Our own comes too early: the session's save
/// handler, for one, still runs PHP code after it.
pub fn after_request_shutdown(body: fn()) -> anyhow::Result<()> {
    static BODY: Startup<fn()> = Startup::new();
    static PREVIOUS: Startup<unsafe extern "C" fn(c_int, c_int) -> c_int> = Startup::new();

    unsafe extern "C" fn run(kind: c_int, module: c_int) -> c_int {
        // SAFETY: that module's own RSHUTDOWN, with the arguments meant for it.
        let status = PREVIOUS.get().map_or(sys::SUCCESS, |previous| unsafe { previous(kind, module) });
        boundary::enter(|| BODY.get().map(|body| body()));
        status
    }

    BODY.set(Some(body));
    // SAFETY: the registry holds pointers to modules. `zend_deactivate_modules()` goes through it
    // backwards, and the first are built in, so they outlive us.
    unsafe {
        let mut modules =
            Array::from_raw(&raw mut sys::module_registry).values().map(Value::pointer::<sys::zend_module_entry>);
        let last = modules.find(|&module| (*module).request_shutdown_func.is_some());
        let last = last.ok_or_else(|| anyhow::anyhow!("no module takes part in a request's shutdown"))?;
        chain(&raw mut (*last).request_shutdown_func, run, &PREVIOUS);
    }
    Ok(())
}
