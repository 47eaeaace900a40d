//! The script language: text to [`logic`](crate::logic) and back.
//!
//! A [`Script`] is cut into [`Line`]s of tokens, the parser turns a line into a tree, and a
//! [`Reader`] resolves the tree's names. `grammar/script.ebnf` has the grammar.

mod concepts;
mod decode;
mod diagnostic;
mod lexer;
mod names;
mod parser;
mod pasted;
mod printer;
mod queries;
mod reader;
mod script;
mod spelling;
mod statements;
mod terminals;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub use decode::{decode, unify_line_ends};
pub use diagnostic::{Diagnostic, nearest};
pub use lexer::Mode;
pub use names::{Names, all_names, is_known};
pub use parser::{are_atoms, is_axiom};
pub use pasted::{StandIn, parse_pasted};
pub use printer::{Printer, Style};
pub use reader::Reader;
pub use script::{Line, Script};
#[cfg(feature = "owl")]
pub use spelling::normalised;
pub use spelling::{is_unprintable, latex_text, printable, quoted, spell};
pub use statements::{Declaration, STATEMENTS};
pub use token::{Keyword, Kind, Symbol, Token};
