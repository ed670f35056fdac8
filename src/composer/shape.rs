//! Knowing Composer's code as it is compiled: its class loader, and its loop over `autoload.files`. The loop
//!
//! ```php
//! foreach ($filesToLoad as $fileIdentifier => $file) { ... }
//! ```
//!
//! becomes
//!
//! ```php
//! while ($eagerFiles = \FunctionAutoload\next_files($filesToLoad, isset($eagerFiles)))
//!     foreach ($eagerFiles as $fileIdentifier => $file) { ... }
//! ```
//!
//! Only the code that Composer's generator writes is known, from release 2.2 on. Any other stays as it is.

use crate::{
    engine::{
        code::tree::{self, Node},
        symbols::function::Function,
        sys,
        values::string::Str,
    },
    loading::log,
};

pub const NEXT_FILES: &str = r"FunctionAutoload\next_files";

const CLASS: &[u8] = b"ComposerAutoloaderInit";
const INCLUDER: &[u8] = b"($fileIdentifier,$file){if(empty($GLOBALS['__composer_autoload_files'][$fileIdentifier])){\
    $GLOBALS['__composer_autoload_files'][$fileIdentifier]=true;require($file);}}";

#[inline]
pub fn before_compiler(file: Node) {
    let path = tree::compiled_file();
    if path.bytes().ends_with(b"/ClassLoader.php") {
        mark_loader(file);
    }
    if path.bytes().ends_with(b"/autoload_real.php") && edit(file).is_none() {
        log::note(|| format!("no file of {} is lazy: its code has an unknown shape", log::quoted(path.bytes())));
    }
}

fn edit(file: Node) -> Option<()> {
    let class = declared(file, sys::ZEND_AST_CLASS, |name| name.starts_with(CLASS))?;
    let statements = declared(class.child(2)?, sys::ZEND_AST_METHOD, |name| name == b"getLoader")?.child(2)?;
    let is_loop = |node: Option<Node>| node.is_some_and(|node| node.kind() == sys::ZEND_AST_FOREACH);
    let Some(index) = statements.children().position(is_loop) else {
        // Composer writes no loop for an empty list.
        return (!file.compact_text().windows(19).any(|text| text == b"__composer_autoload")).then_some(());
    };
    let (each, before) = (statements.child(index)?, statements.child(index.checked_sub(1)?)?);
    let is_there = Function::table().get(NEXT_FILES.to_ascii_lowercase()).is_some();
    (is_there && is_known(file, &class.declared_name()?.bytes()[CLASS.len()..], before, each)).then_some(())?;

    let name = |text: &str| each.create_literal(Str::new(text.as_bytes()));
    let node = |kind, children: &[Node]| each.create(kind, &children.iter().copied().map(Some).collect::<Vec<_>>());
    let batch = || node(sys::ZEND_AST_VAR, &[name("eagerFiles")]);
    let function = name(NEXT_FILES);
    function.set_attribute(sys::ZEND_NAME_FQ);
    let arguments = node(sys::ZEND_AST_ARG_LIST, &[each.child(0)?, node(sys::ZEND_AST_ISSET, &[batch()])]);
    let next = node(sys::ZEND_AST_ASSIGN, &[batch(), node(sys::ZEND_AST_CALL, &[function, arguments])]);
    each.set_child(0, batch());
    statements.set_child(index, node(sys::ZEND_AST_WHILE, &[next, each]));
    Some(())
}

/// No method has this flag otherwise.
const KNOWN_LOADER: u32 = sys::ZEND_ACC_TOP_LEVEL;

/// Whether a method is a `loadClass()` that includes what the property `classMap` has for a name, and no more.
pub fn is_known_loader(method: Function) -> bool {
    method.has_flag(KNOWN_LOADER)
}

fn mark_loader(file: Node) -> Option<()> {
    const INCLUDES: [&[u8]; 3] = [
        b"includeFile($file);",
        b"self::$includeFile($file);",
        b"$includeFile=self::$includeFile;$includeFile($file);",
    ];
    let members = declared(file, sys::ZEND_AST_CLASS, |name| name == b"ClassLoader")?.child(2)?;
    let method = |wanted: &[u8]| declared(members, sys::ZEND_AST_METHOD, |name| name == wanted);
    let (load, find) = (method(b"loadClass")?, method(b"findFile")?.child(2)?.child(0)?);
    let text = load.child(2)?.compact_text();
    let include = text.strip_prefix(b"if($file=$this->findFile($class)){")?.strip_suffix(b"returntrue;}returnnull;")?;
    let finds = find.compact_text() == b"if(isset($this->classMap[$class])){return$this->classMap[$class];}";
    (finds && INCLUDES.contains(&include)).then(|| load.add_flags(KNOWN_LOADER))
}

fn declared(list: Node, kind: u32, is_wanted: impl Fn(&[u8]) -> bool) -> Option<Node> {
    let has_name = |node: &Node| node.declared_name().is_some_and(|name| is_wanted(name.bytes()));
    list.children().flatten().filter(|node| node.kind() == kind).find(has_name)
}

/// Up to release 2.4 a function includes each file, and then a closure that is made just before the loop.
fn is_known(file: Node, suffix: &[u8], before: Node, each: Node) -> bool {
    let calls = |list: &[u8], includer: &[u8]| {
        let parts = [b"foreach(", list, b"as$fileIdentifier=>$file){", includer, b"($fileIdentifier,$file);}"];
        each.compact_text() == parts.concat()
    };
    let function = [b"composerRequire", suffix].concat();
    if let Some(declaration) = declared(file, sys::ZEND_AST_FUNC_DECL, |name| name == function) {
        return calls(b"$includeFiles", &function)
            && declaration.compact_text() == [b"function", &function[..], INCLUDER].concat();
    }
    let closures = [
        [br"$requireFile=\Closure::bind(staticfunction", INCLUDER, b",null,null)"].concat(),
        [b"$requireFile=staticfunction", INCLUDER].concat(),
    ];
    calls(b"$filesToLoad", b"$requireFile") && closures.contains(&before.compact_text())
}
