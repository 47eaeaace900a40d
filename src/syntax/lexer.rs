//! Characters to tokens, one line at a time, with the rule for when a line goes on.

use super::diagnostic::Diagnostic;
use super::spelling::{continues_name, is_invisible, printable, starts_name};
use super::token::{Keyword, Kind, Symbol, Token};
use crate::budget::Stop;

/// How the rest of a line is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Names and symbols, over as many lines as it takes.
    Logic,
    /// The same, where the first colon ends the name of a query.
    Query,
    /// Words between spaces, such as paths, up to the end of the line.
    Words,
}

/// What the last token leaves open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Start,
    Operand,
    Number,
    Prefix,
    /// A comma or a binary operator, which carries the line on.
    Operator,
}

/// A cursor in one line, with its tokens so far.
pub struct Lexer<'a> {
    text: &'a str,
    pub position: usize,
    pub tokens: Vec<Token>,
    /// A line with more tokens than this does not fit in memory.
    pub most_tokens: usize,
    mode: Mode,
    after: After,
    open: Vec<Token>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize, mode: Mode) -> Self {
        let (tokens, open) = (Vec::new(), Vec::new());
        Self { text, position, tokens, most_tokens: usize::MAX, mode, after: After::Start, open }
    }

    /// Whether the text ended where the line would have gone on.
    pub fn is_unfinished(&self) -> bool {
        !self.open.is_empty() || self.after == After::Operator
    }

    /// The innermost bracket that is still open.
    pub fn unclosed(&self) -> Option<Token> {
        self.open.last().copied()
    }

    /// Reads tokens up to the end of the line.
    pub fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(character) = self.peek(0) {
            let start = self.position;
            match character {
                ' ' => self.position += 1,
                '\n' if !self.is_unfinished() => break,
                '#' => self.skip_while(|character| character != '\n'),
                _ if is_blank(character) => self.position += character.len_utf8(),
                _ if self.tokens.len() > self.most_tokens => {
                    let error = Diagnostic::new(start..start, Stop::Memory.to_string());
                    return Err(error
                        .with_help("split the line, or raise the limit with `set memory SIZE`"));
                }
                _ if self.mode == Mode::Words => {
                    let kind = self.word(character)?;
                    self.tokens.push(Token::new(kind, start..self.position));
                }
                _ => {
                    let kind = self.token(character)?;
                    self.push(Token::new(kind, start..self.position));
                }
            }
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.rest().chars().nth(ahead)
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.position += rest.find(|character| !test(character)).unwrap_or(rest.len());
    }

    fn push(&mut self, token: Token) {
        let follows_operand = self.after == After::Operand;
        self.after = match token.kind {
            Kind::Number => After::Number,
            Kind::Keyword(word) if word.is_prefix() => After::Prefix,
            Kind::Keyword(word)
                if word.is_connective() && (follows_operand || self.after == After::Number)
                    || (word.is_restriction() || word == Keyword::Compose) && follows_operand =>
            {
                After::Operator
            }
            Kind::Symbol(symbol) => self.after_symbol(symbol, token),
            _ => After::Operand,
        };
        self.tokens.push(token);
    }

    fn after_symbol(&mut self, symbol: Symbol, token: Token) -> After {
        use Symbol::*;
        match symbol {
            Open | OpenSet => {
                self.open.push(token);
                After::Prefix
            }
            Close | CloseSet => {
                self.open.pop();
                After::Operand
            }
            Colon => {
                self.mode = Mode::Logic;
                After::Operator
            }
            Minus | Star | Plus | Top | Bottom => After::Operand,
            Not | Exists | Forall | Caret | Typed | At | Dot => After::Prefix,
            _ => After::Operator,
        }
    }

    fn word(&mut self, first: char) -> Result<Kind, Diagnostic> {
        if let Some(kind) = self.option() {
            return Ok(kind);
        }
        if closing_quotes(first).is_some() {
            return self.quotation(first);
        }
        self.skip_while(|character| !is_blank(character));
        Ok(Kind::Word)
    }

    /// Reads `--name` or `--name=`, also where a word processor has made one dash of the two.
    fn option(&mut self) -> Option<Kind> {
        let name = ["--", "—", "–", "−−"].iter().find_map(|dash| self.rest().strip_prefix(dash))?;
        if !name.starts_with(starts_name) || !self.text[..self.position].ends_with(is_blank) {
            return None;
        }
        self.position = self.text.len() - name.len();
        self.skip_while(|character| character == '-' || continues_name(character));
        self.position += usize::from(self.peek(0) == Some('='));
        Some(Kind::Option)
    }

    fn token(&mut self, first: char) -> Result<Kind, Diagnostic> {
        let start = self.position;
        if starts_name(first) {
            self.skip_while(continues_name);
            let word = &self.text[start..self.position];
            return Ok(match Keyword::from_text(word) {
                _ if self.local_part() => Kind::Prefixed,
                Some(keyword) => Kind::Keyword(keyword),
                None => Kind::Word,
            });
        }
        if let Some(symbol) = self.rest().get(..2).and_then(Symbol::from_text) {
            self.position += 2;
            return Ok(Kind::Symbol(symbol));
        }
        match first {
            '0'..='9' => Ok(self.number()),
            '<' => self.iri(),
            '?' if self.peek(1).is_some_and(continues_name) => {
                self.position += 1;
                self.skip_while(continues_name);
                Ok(Kind::Variable)
            }
            ':' if self.after != After::Operand && self.local_part() => Ok(Kind::Prefixed),
            '=' if self.peek(1) == Some('\u{338}') => {
                self.position += "=\u{338}".len();
                Ok(Kind::Symbol(Symbol::Unequal))
            }
            _ if closing_quotes(first).is_some() => self.quotation(first),
            _ => self.symbol(first),
        }
    }

    fn symbol(&mut self, first: char) -> Result<Kind, Diagnostic> {
        let start = self.position;
        let symbol = Symbol::from_character(first);
        if symbol == Some(Symbol::Minus)
            && let Some(option) = self.option()
        {
            return Ok(option);
        }
        self.position += first.len_utf8();
        if symbol == Some(Symbol::Minus) && self.rest().starts_with('¹') {
            self.position += '¹'.len_utf8();
        }
        symbol.map(Kind::Symbol).ok_or_else(|| stray(first, start))
    }

    /// Reads the `:name` of a prefixed name, if one comes next.
    fn local_part(&mut self) -> bool {
        let mut joint = ':';
        let start = self.position;
        while self.mode != Mode::Query
            && self.peek(0) == Some(joint)
            && self.peek(1).is_some_and(continues_name)
        {
            self.position += 1;
            self.skip_while(continues_name);
            joint = '-';
        }
        self.position > start
    }

    fn number(&mut self) -> Kind {
        self.skip_while(|character| character.is_ascii_digit());
        if self.peek(0) == Some('.') && self.peek(1).is_some_and(|next| next.is_ascii_digit()) {
            self.position += 1;
            self.skip_while(|character| character.is_ascii_digit());
        }
        Kind::Number
    }

    fn iri(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.position;
        self.skip_while(|character| character != '>' && !character.is_whitespace());
        if self.peek(0) != Some('>') || self.position == start + 1 {
            return Err(Diagnostic::new(start..start + 1, "this `<` starts no IRI").with_help(
                "an inclusion is written `<=`, and an IRI `<http://example.org/name>`",
            ));
        }
        self.position += 1;
        Ok(Kind::Iri)
    }

    fn quotation(&mut self, opening: char) -> Result<Kind, Diagnostic> {
        let start = self.position;
        let closing = closing_quotes(opening).unwrap_or_default();
        let mut characters = self.rest().char_indices().skip(1).take_while(|&(_, c)| c != '\n');
        while let Some((offset, character)) = characters.next() {
            if character == '\\' {
                characters.next();
            } else if closing.contains(character) && !is_apostrophe(self.rest(), offset) {
                self.position += offset + character.len_utf8();
                return Ok(if closing.contains('"') { Kind::Text } else { Kind::Quoted });
            }
        }
        Err(Diagnostic::new(start..start + opening.len_utf8(), "this quote is never closed"))
    }
}

/// White space, marks of writing direction, and the end-of-file mark of old Windows tools.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || is_invisible(character)
        || matches!(character, '\u{1a}' | '\u{202a}'..='\u{202c}')
}

/// Whether a curly quote stands inside a word, as in `‘Crohn’s disease’`.
fn is_apostrophe(text: &str, offset: usize) -> bool {
    let after = text[offset..].strip_prefix('’');
    text[..offset].ends_with(char::is_alphabetic)
        && after.is_some_and(|it| it.starts_with(char::is_alphabetic))
}

fn closing_quotes(opening: char) -> Option<&'static str> {
    match opening {
        '\'' => Some("'"),
        '"' => Some("\""),
        '‘' | '’' | '‚' => Some("’‘'"),
        '“' | '”' | '„' => Some("”“\""),
        _ => None,
    }
}

fn stray(character: char, start: usize) -> Diagnostic {
    let text = character.to_string();
    let code = u32::from(character);
    let code = if character.is_ascii() { String::new() } else { format!(" (U+{code:04X})") };
    let message = format!("`{}`{code} has no meaning here", printable(&text));
    Diagnostic::new(start..start + text.len(), message).with_help(match character {
        '&' => "write `and` between concepts, and `,` between atoms",
        '!' | '~' => "write `not`",
        ';' => "put each statement on a line of its own",
        '[' | ']' => "group with `(` and `)`",
        '>' | '→' | '⇒' | '⊒' | '⊏' | '⊂' => "an inclusion is written `C <= D`",
        '/' | '%' => "a comment starts with `#`",
        '\\' => "in the shell, Tab turns a LaTeX name such as \\sqsubseteq into its symbol",
        '?' => {
            "only a variable has one, as in `?x`; in a file it may be a symbol that \
             the encoding lost"
        }
        '\u{fffd}' => "a character was lost when the file was converted; save it as UTF-8",
        _ => "a name with such a character goes in single quotes",
    })
}
