//! Tokens, and the spellings of symbols and keywords.

use std::ops::Range;

/// Defines an enumeration together with the usual spelling of each variant.
macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $text:literal)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn text(self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }

            pub fn from_text(text: &str) -> Option<Self> {
                match text { $($text => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

spelled! {
    /// A word with a meaning of its own in some places. Elsewhere it is a name.
    Keyword {
        Not "not" Exists "exists" Forall "forall" AtLeast "atleast" AtMost "atmost"
        Exactly "exactly" Top "top" Bottom "bottom" Thing "Thing" Nothing "Nothing"
        And "and" Or "or" SubClassOf "SubClassOf" SubPropertyOf "SubPropertyOf"
        EquivalentTo "EquivalentTo" DisjointWith "DisjointWith" DisjointUnionOf "DisjointUnionOf"
        Some "some" Only "only" Value "value" Min "min" Max "max" HasSelf "Self"
        Inverse "inverse" Role "role" Compose "o" Transitive "transitive" Symmetric "symmetric"
        Asymmetric "asymmetric" Reflexive "reflexive" Irreflexive "irreflexive"
        Functional "functional" Domain "domain" Range "range" Disjoint "disjoint"
        Different "different" Types "types" Over "over"
    }
}

spelled! {
    /// A piece of punctuation or an operator sign.
    Symbol {
        Open "(" Close ")" OpenSet "{" CloseSet "}" Comma "," Bar "|" Colon ":" Dot "."
        LessEqual "<=" GreaterEqual ">=" Subsumed "⊑" Equivalent "==" Equal "=" Unequal "!="
        Minus "-" Star "*" Plus "+" Caret "^" Typed "^^" At "@" Compose "∘"
        Top "⊤" Bottom "⊥" Not "¬" And "⊓" Or "⊔" Exists "∃" Forall "∀"
    }
}

impl Keyword {
    /// Whether a concept of this name needs quotes.
    pub fn is_reserved(self) -> bool {
        self.is_prefix() || matches!(self, Self::Top | Self::Bottom | Self::Thing | Self::Nothing)
    }

    pub fn is_prefix(self) -> bool {
        use Keyword::*;
        matches!(self, Not | Exists | Forall | AtLeast | AtMost | Exactly)
    }

    /// Whether it may stand between two concepts.
    pub fn is_connective(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            And | Or | SubClassOf | SubPropertyOf | EquivalentTo | DisjointWith | DisjointUnionOf
        )
    }

    /// Whether it may stand between a role and what the role leads to.
    pub fn is_restriction(self) -> bool {
        matches!(self, Self::Some | Self::Only | Self::Value | Self::Min | Self::Max)
    }
}

impl Symbol {
    /// The symbol that one character stands for, look-alikes from word processors included.
    pub fn from_character(character: char) -> Option<Self> {
        Some(match character {
            '(' | '（' => Self::Open,
            ')' | '）' => Self::Close,
            '{' | '｛' => Self::OpenSet,
            '}' | '｝' => Self::CloseSet,
            ',' | '，' => Self::Comma,
            '|' | '∣' | '｜' | '¦' => Self::Bar,
            ':' | '：' | '∶' => Self::Colon,
            '.' | '．' | '․' | '·' | '⋅' => Self::Dot,
            '≤' | '⩽' | '≦' => Self::LessEqual,
            '≥' | '⩾' | '≧' => Self::GreaterEqual,
            '⊑' | '⊆' => Self::Subsumed,
            '≡' | '≐' => Self::Equivalent,
            '=' | '＝' | '≈' => Self::Equal,
            '≠' | '≉' => Self::Unequal,
            '-' | '⁻' | '−' | '‐' | '‑' | '‒' | '–' | '—' | '¯' | '－' => {
                Self::Minus
            }
            '*' | '∗' | '⋆' | '＊' | '⁎' | '﹡' => Self::Star,
            '+' | '⁺' | '＋' => Self::Plus,

            '∘' | '◦' | '○' => Self::Compose,
            '⊤' | '⟙' => Self::Top,
            '⊥' | '⟂' | '⟘' => Self::Bottom,
            '¬' | '￢' => Self::Not,
            '⊓' | '∧' | '∩' | '⋂' | '⨅' => Self::And,
            '⊔' | '∨' | '∪' | '⋃' | '⨆' => Self::Or,
            _ => *Self::ALL.iter().find(|symbol| symbol.text().chars().eq([character]))?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Keyword(Keyword),
    /// `'has part'`
    Quoted,
    /// `prefix:name`
    Prefixed,
    /// `<iri>`
    Iri,
    /// `?x`
    Variable,
    Number,
    /// `"text"`
    Text,
    /// `--option`
    Option,
    Symbol(Symbol),
}

impl Kind {
    pub fn is_name(self) -> bool {
        matches!(self, Self::Word | Self::Keyword(_) | Self::Quoted | Self::Prefixed | Self::Iri)
    }
}

/// A token, with its place in the script as byte offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
}

impl Token {
    pub fn new(kind: Kind, span: Range<usize>) -> Self {
        Self { kind, start: span.start as u32, end: span.end as u32 }
    }

    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The token as typed in `script`.
    pub fn text(self, script: &str) -> &str {
        &script[self.span()]
    }
}
