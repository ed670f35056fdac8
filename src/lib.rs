//! Function autoloading for stock PHP: the module entry and its lifecycle.

mod api;
mod composer;
mod directives;
mod engine;
mod hooks;
mod loading;
mod refusal;
mod scope;

use std::ffi::c_int;

use ext_php_rs::{
    builders::ModuleBuilder,
    flags::IniEntryPermission,
    php_module,
    zend::{IniEntryDef, IniEntryDefs, ModuleEntry},
};

use engine::{
    code::{finally, passes, tree},
    extension::{boundary, hook, module},
};

static SETTINGS: IniEntryDefs<5> = IniEntryDefs::new([
    IniEntryDef::new(composer::SETTING, c"1", IniEntryPermission::All),
    IniEntryDef::new(c"function_autoload.hook_execute_ex", c"0", IniEntryPermission::System),
    IniEntryDef::new(loading::log::SETTING, c"0", IniEntryPermission::All),
    IniEntryDef::new(scope::SETTING, c"1", IniEntryPermission::System),
    IniEntryDef::end(),
]);

#[php_module]
pub fn module(module: ModuleBuilder) -> ModuleBuilder {
    if module::is_loaded_by_pool() {
        return refusal::stand_in(module);
    }
    api::function_loaders::functions()
        .into_iter()
        .chain(api::maps::functions())
        .chain(api::unified::functions())
        .chain(composer::functions())
        .fold(module, ModuleBuilder::function)
        .globals(loading::request::GLOBALS.handle())
        .startup_function(startup)
        .shutdown_function(shutdown)
        .request_startup_function(before_request)
        .post_deactivate_function(after_request)
        .info_function(info)
}

extern "C" fn startup(kind: c_int, number: c_int) -> c_int {
    boundary::lifecycle(|| {
        anyhow::ensure!(!module::is_temporary(kind), refusal::reason("dl()"));
        IniEntryDef::register(SETTINGS.as_slice(), number);
        engine::prepare()?;
        api::checks::install()?;
        api::unified::register_constants(number);
        loading::install()?;
        hooks::install()?;
        composer::install();
        directives::install();
        scope::install()?;
        tree::before_compiler(|file, source| {
            composer::before_compiler(file);
            directives::before_compiler(file, source);
            scope::before_compiler(file, source);
        });
        passes::around_compiler(composer::reads_fresh_code, |script| {
            hooks::after_compiler(script);
            scope::after_compiler(script);
            composer::after_compiler(script);
        });
        passes::after_optimizer(
            || {
                hooks::may_follow_optimizer()
                    || scope::may_follow_optimizer()
                    || directives::builtins::may_follow_optimizer()
            },
            |script| {
                if hooks::may_follow_optimizer() || scope::may_follow_optimizer() {
                    finally::separate_return_values(script);
                    hooks::after_optimizer(script);
                    scope::after_optimizer(script);
                }
                directives::builtins::after_optimizer(script);
            },
        )?;
        hook::after_request_shutdown(|| {
            composer::classes::forget_all();
            scope::after_request_shutdown();
        })
    })
}

extern "C" fn shutdown(kind: c_int, number: c_int) -> c_int {
    boundary::lifecycle(|| {
        hook::uninstall_all();
        module::unregister_settings(kind, number);
        Ok(())
    })
}

extern "C" fn before_request(_: c_int, _: c_int) -> c_int {
    boundary::lifecycle(|| {
        hook::once_in_process(hooks::before_first_request);
        hooks::before_request();
        loading::before_request();
        composer::before_request();
        directives::builtins::before_request();
        Ok(())
    })
}

extern "C" fn after_request() -> c_int {
    boundary::lifecycle(|| {
        loading::request::GLOBALS.reset();
        hooks::after_request();
        directives::builtins::after_request();
        composer::after_request();
        scope::after_request();
        Ok(())
    })
}

extern "C" fn info(entry: *mut ModuleEntry) {
    boundary::enter(|| {
        let head = [("Function autoloading", "enabled".to_owned()), ("Version", env!("CARGO_PKG_VERSION").to_owned())];
        module::print_info(entry, head.into_iter().chain(hooks::describe()).chain([scope::describe()]));
    });
}
