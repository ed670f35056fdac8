//! Reading and changing PHP code, from its source to its instructions.

mod ast;
pub mod compiler;
pub mod constant_detour;
pub mod constant_expression;
pub mod counts;
pub mod edit;
pub mod finally;
pub mod hoisting;
pub mod jit;
pub mod loaded;
pub mod notes;
pub mod op_array;
pub mod passes;
pub mod prefetch;
pub mod record;
pub mod script;
pub mod shared;
pub mod source;
pub mod splice;
mod trace_limits;
pub mod trace_table;
pub mod traces;
pub mod tree;
pub mod uncached_names;
