//! What compiled code uses in a way that no miss would tell, so that it must load before that code runs:
//!
//! - a function of its namespace by an unqualified name, which a global function would answer
//! - any constant, which spares code the detours and guards that loading constants takes
//! - a class as a parent, without which its child would not be declared early
//! - any function through a `callable|bool` type, and any class through `class_exists()` as an instruction
//!
//! A script in opcache is read once, and keeps a summary that fits every vendor folder. Any other is read as it
//! leaves the compiler, which has gathered its code already.

use super::{
    pending,
    plan::Plan,
    request::{self, Request, Vendor},
    symbol::{Kinds, Symbol},
};
use crate::engine::{
    code::{
        compiler, constant_expression,
        counts::Counts,
        hoisting,
        loaded::{self, Loaded},
        op_array::{Op, OpArray},
        script::Script,
        shared,
    },
    extension::{ini, local::local},
    symbols::{
        constant,
        key::{self, Kind},
    },
    sys,
};

/// Whether [`after_compiler`] has a use for the script that is being compiled.
pub fn reads_fresh_code() -> bool {
    request::is_in_use() && !compiler::is_for_opcache()
}

#[inline]
pub fn after_compiler(script: &Script) {
    if request::is_in_use() {
        let main = script.main.filter(|_| reads_fresh_code());
        main.inspect(|_| read_once(script));
        request::with(|request| request.just_read = main);
    }
}

#[inline(always)]
pub fn after_load(loaded: Loaded) {
    if !request::is_in_use() {
        return;
    }
    let is_wanted = match loaded.notes.summary() {
        Some(summary) => request::with(
            #[inline(always)]
            |request| add_summary(request, summary),
        ),
        None => read(loaded),
    };
    if is_wanted {
        load_for(loaded.main);
    }
}

#[cold]
fn load_for(main: Option<OpArray>) {
    pending::load_wanted();
    if let Some(main) = main.filter(|_| request::with(|request| request.kinds) & Kind::Class as Kinds != 0) {
        hoisting::declare_early(main);
    }
}

/// True if some unit is wanted.
#[cold]
fn read(loaded: Loaded) -> bool {
    if !loaded.notes.can_be_kept() || !loaded.is_from_opcache() {
        if loaded.is_from_opcache()
            || request::with(|request| request.just_read.take()).is_none_or(|main| Some(main) != loaded.main)
        {
            read_once(&loaded.script());
        }
        return request::with(|request| !request.wanted.is_empty());
    }
    let symbols = symbols_of(&loaded.script(), |_| true);
    let summary = keep(&symbols).inspect(|&summary| loaded.notes.set_summary(summary));
    request::with(|request| match summary {
        Some(summary) => add_summary(request, summary),
        None => add_symbols(request, symbols),
    })
}

/// For a script that cannot keep a summary. Only what waits now is looked for, and [`catch_up`] does the rest.
#[inline(never)]
fn read_once(script: &Script) {
    request::with(|request| {
        request.knows_all_code = false;
        let is_there = |symbol: Symbol| symbol.is_any() || request.awaits(symbol);
        if request.waiting > 0 {
            let symbols = symbols_of(script, is_there);
            add_symbols(request, symbols);
        }
    });
}

/// The request has kept more units back. Wants those that its code has mentioned so far.
pub fn catch_up() {
    if !request::with(|request| std::mem::replace(&mut request.knows_all_code, true)) {
        let symbols = symbols_of(&loaded::everything(Counts::persistent()), |_| true);
        request::with(|request| request.symbols.extend(symbols));
    }
    let preloaded = PRELOADED.with(|kept| *kept).unwrap_or_else(read_preloaded);
    request::with(|request| {
        for summary in
            (0..request.summaries.len()).map(|index| request.summaries[index]).chain(preloaded).collect::<Vec<_>>()
        {
            want_for(request, summary);
        }
        let symbols = std::mem::take(&mut request.symbols);
        add_symbols(request, symbols);
    });
}

local!(static PRELOADED: Option<Option<shared::Id>> = None);

pub fn forget_preloaded() {
    PRELOADED.with(Option::take);
}

#[cold]
fn read_preloaded() -> Option<shared::Id> {
    let has_any = ini::get("opcache.preload").is_some_and(|script| !script.bytes().is_empty());
    let symbols = if has_any { symbols_of(&loaded::preloaded(), |_| true) } else { Vec::new() };
    let summary = has_any.then(|| keep(&symbols)).flatten();
    if has_any && summary.is_none() {
        request::with(|request| request.symbols.extend(symbols));
    } else {
        PRELOADED.with(|kept| *kept = Some(summary));
    }
    summary
}

fn keep(symbols: &[Symbol]) -> Option<shared::Id> {
    shared::keep(&symbols.iter().flat_map(|symbol| symbol.0.to_ne_bytes()).collect::<Vec<_>>(), false)
}

#[inline(always)]
fn add_summary(request: &mut Request, summary: shared::Id) -> bool {
    /// A worker may include the same files for days.
    #[cold]
    fn make_room(summaries: &mut Vec<shared::Id>) {
        summaries.sort_unstable();
        summaries.dedup();
        summaries.reserve(summaries.len() + 1024);
    }
    if request.summaries.len() == request.summaries.capacity() {
        make_room(&mut request.summaries);
    }
    request.summaries.push(summary);
    let (word, bit) = (summary.index() / 64, summary.index() % 64);
    let is_unrelated =
        |vendor: &Vendor| vendor.plan.unrelated.borrow().get(word).is_some_and(|bits| bits >> bit & 1 != 0);
    let is_unrelated = match &request.vendors[..] {
        [only] => is_unrelated(only),
        all => all.iter().all(is_unrelated),
    };
    !is_unrelated && want_for(request, summary)
}

#[cold]
fn want_for(request: &mut Request, summary: shared::Id) -> bool {
    for vendor in &request.vendors {
        let mut mentioned = vendor.plan.mentioned.borrow_mut();
        let units = mentioned.entry(summary).or_insert_with(|| units_of(&vendor.plan, summary));
        request.wanted.extend(units.iter().filter_map(|&unit| vendor.place(unit as usize)));
    }
    !request.wanted.is_empty()
}

#[cold]
fn units_of(plan: &Plan, summary: shared::Id) -> Box<[u32]> {
    let text = summary.string();
    let symbols = text.bytes().as_chunks().0.iter().map(|&bytes| Symbol(u32::from_ne_bytes(bytes)));
    let units: Box<[u32]> = symbols.flat_map(|symbol| plan.units_of(symbol)).map(|unit| unit as u32).collect();
    let (mut unrelated, word) = (plan.unrelated.borrow_mut(), summary.index() / 64);
    let length = unrelated.len().max(word + 1);
    unrelated.resize(length, 0);
    unrelated[word] |= u64::from(units.is_empty()) << (summary.index() % 64);
    units
}

fn add_symbols(request: &mut Request, symbols: impl IntoIterator<Item = Symbol>) -> bool {
    for symbol in symbols {
        let places: Vec<_> = request.places(|plan| plan.units_of(symbol)).collect();
        request.wanted.extend(places);
        request.symbols.insert(symbol);
    }
    !request.wanted.is_empty()
}

/// Sorted, and each once.
fn symbols_of(script: &Script, matters: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut add = |symbol: Symbol, is_builtin: &dyn Fn() -> bool| {
        if matters(symbol) && !is_builtin() {
            symbols.push(symbol);
        }
    };
    for &op in script.notable_ops() {
        add_op(op, &mut add);
    }
    if script.has_code(|code| code.function().hides_misses()) {
        add(Symbol::any(Kind::Function), &|| false);
    }
    for expression in script.constant_expressions() {
        constant_expression::for_each_name(expression, |is_function, name, falls_back| {
            let kind = if is_function { Kind::Function } else { Kind::Constant };
            if falls_back || !is_function {
                add(Symbol::from_name(kind, name), &|| false);
            }
            if falls_back && !is_function {
                add(Symbol::from_key(kind, key::short(name)), &|| false);
            }
        });
    }
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}

#[inline]
fn add_op(op: Op, add: &mut impl FnMut(Symbol, &dyn Fn() -> bool)) {
    let key = |literal| op.op2_literal(literal).string();
    let mut add_constant = |key| add(Symbol::new(Kind::Constant, key), &|| constant::is_builtin(key));
    let symbol = match op.opcode() {
        sys::ZEND_INIT_NS_FCALL_BY_NAME | sys::ZEND_INIT_USER_CALL => {
            let falls_back = op.original_opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME;
            falls_back.then(|| key(1)).flatten().map(|key| Symbol::new(Kind::Function, key))
        }
        sys::ZEND_FETCH_CONSTANT => {
            return (1..=1 + usize::from(op.constant_falls_back())).filter_map(key).for_each(add_constant);
        }
        sys::ZEND_DEFINED => return op.op1_literal().string().into_iter().for_each(&mut add_constant),
        _ if op.declares_constant() => {
            op.op1_literal().string().map(|name| Symbol::from_name(Kind::Constant, name.bytes()))
        }
        _ if op.is_frameless_class_check() => Some(Symbol::any(Kind::Class)),
        _ => op.declared_parent().map(|key| Symbol::new(Kind::Class, key)),
    };
    if let Some(symbol) = symbol {
        add(symbol, &|| false);
    }
}
