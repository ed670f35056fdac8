//! Checks the PHP that the extension is built for, binds its headers and compiles the C shim.

use std::{env, path::PathBuf, process::Command};

use anyhow::{Context, Result, ensure};
use ext_php_rs_build::{PHPInfo, find_php, path_from_env};

const OLDEST: (u32, u32) = (8, 2);
const NEWEST: (u32, u32) = (8, 6);

/// What the engine can do, and the release that brought it.
const CAPABILITIES: &[(&str, (u32, u32))] = &[
    ("stack_limit", (8, 3)),
    ("property_hooks", (8, 4)),
    ("generators_keep_closure", (8, 4)),
    ("frameless_calls", (8, 4)),
    ("ir_jit", (8, 4)),
    ("traces_unknown_callees", (8, 5)),
    ("callables_in_constants", (8, 5)),
    ("attributes_on_constants", (8, 5)),
    ("partial_application", (8, 6)),
    ("cached_closures", (8, 6)),
    ("core_class_registry", (8, 6)),
];

fn main() -> Result<()> {
    for path in ["src/engine/include.c", "src/engine/shim.c", "src/engine/shim.h"] {
        println!("cargo::rerun-if-changed={path}");
    }
    for variable in ["PHP", "PHP_CONFIG", "PATH"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }

    let info = PHPInfo::get(&find_php()?)?;
    let release = supported_release(info.version()?)?;
    let headers = php_config("--version")?;
    ensure!(
        supported_release(&headers)? == release,
        "php is {} but php-config is {headers}: set PHP and PHP_CONFIG to one installation",
        info.version()?
    );
    ensure!(
        env::var("CARGO_CFG_TARGET_POINTER_WIDTH")? == "64" && env::var_os("CARGO_CFG_UNIX").is_some(),
        "function_autoload needs a 64-bit Unix system"
    );

    set_cfg("zts", info.thread_safety()?);
    set_cfg("engine_assertions", info.debug()?);
    for &(capability, since) in CAPABILITIES {
        set_cfg(capability, release >= since);
    }

    let includes = php_config("--includes")?;
    let mut flags: Vec<&str> = includes.split_whitespace().chain(["-D_GNU_SOURCE"]).collect();
    let sdk = if env::var("CARGO_CFG_TARGET_OS")? == "macos" { prepare_for_macos() } else { None };
    flags.extend(sdk.iter().flat_map(|sdk| ["-isysroot", sdk]));
    cc::Build::new()
        .files(["src/engine/include.c", "src/engine/shim.c"])
        .flags(&flags)
        .flag("-Wno-unused-parameter")
        .flag("-fvisibility=hidden")
        .flag_if_supported("-fno-plt")
        .try_compile("shim")?;
    bind(&flags)
}

fn supported_release(version: &str) -> Result<(u32, u32)> {
    let mut numbers = version.split('.').map(str::parse);
    let (Some(Ok(major)), Some(Ok(minor))) = (numbers.next(), numbers.next()) else {
        anyhow::bail!("cannot read the PHP version {version:?}");
    };
    ensure!(
        (OLDEST..=NEWEST).contains(&(major, minor)),
        "function_autoload supports PHP {}.{} to {}.{}, and this is PHP {version}: \
         set PHP and PHP_CONFIG to a supported installation",
        OLDEST.0,
        OLDEST.1,
        NEWEST.0,
        NEWEST.1
    );
    Ok((major, minor))
}

fn php_config(option: &str) -> Result<String> {
    let program = path_from_env("PHP_CONFIG").unwrap_or_else(|| "php-config".into());
    let output = Command::new(&program).arg(option).output().with_context(|| {
        format!("cannot run {}: install PHP's development package, or set PHP_CONFIG", program.display())
    })?;
    ensure!(output.status.success(), "{} {option} failed", program.display());
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// Gives the folder of the system's headers, which a libclang from outside Xcode does not know.
fn prepare_for_macos() -> Option<String> {
    // The engine's symbols are in the program that loads the module.
    println!("cargo::rustc-link-arg-cdylib=-Wl,-undefined,dynamic_lookup");
    let output = Command::new("xcrun").arg("--show-sdk-path").output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

fn set_cfg(name: &str, enabled: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if enabled {
        println!("cargo::rustc-cfg={name}");
    }
}

fn bind(flags: &[&str]) -> Result<()> {
    bindgen::builder()
        .header("src/engine/shim.h")
        .clang_args(flags)
        .allowlist_item("(fa|FA|_?zend|ZEND|IS|MAY_BE|E|MODULE|CONST|php_info|php_output|php_stream)_.*")
        .allowlist_item("(executor|compiler)_globals|module_registry|sapi_module|zval_.*|_zend_.*|object_.*")
        .allowlist_item("zendtokentype|GC_NOT_COLLECTABLE|gc_collect_cycles|gc_protect|compile_file|php_log_err_with_severity|php_get_module_initialized|php_during_module_startup")
        .allowlist_item("std_object_handlers|HASH_FLAG_.*|_ZEND_TYPE_.*|zend_string_init_interned|display_ini_entries|instanceof_function_slow|destroy_op_array")
        .blocklist_function("zend_v.*printf|zend_ast_create_va|zend_(ld|long_d).*")
        .override_abi(bindgen::Abi::C, "zend_vm_opcode_handler_t")
        .prepend_enum_name(false)
        .layout_tests(false)
        .generate_comments(false)
        .generate()
        .context("cannot bind PHP's headers")?
        .write_to_file(PathBuf::from(env::var("OUT_DIR")?).join("bindings.rs"))?;
    Ok(())
}
