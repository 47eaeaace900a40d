//! What Tab offers: commands, options, names, paths, and symbols by their LaTeX names.

use std::sync::Arc;

use rustyline::completion::{FilenameCompleter, Pair};

use crate::logic::KnowledgeBase;
use crate::session::{
    Argument, COMMANDS, COMMON_FLAGS, Command, Declarations, SETTINGS, TOPICS, find_command,
    mode_of,
};
use crate::syntax::{Keyword, Names, STATEMENTS, Script, all_names, spell};

const SYMBOLS: [(&str, &str); 17] = [
    ("\\sqsubseteq", "⊑"),
    ("\\equiv", "≡"),
    ("\\sqcap", "⊓"),
    ("\\sqcup", "⊔"),
    ("\\neg", "¬"),
    ("\\lnot", "¬"),
    ("\\exists", "∃"),
    ("\\forall", "∀"),
    ("\\top", "⊤"),
    ("\\bot", "⊥"),
    ("\\geq", "≥"),
    ("\\leq", "≤"),
    ("\\neq", "≠"),
    ("\\circ", "∘"),
    ("\\inverse", "⁻"),
    ("\\land", "∧"),
    ("\\lor", "∨"),
];

/// The names that can be completed.
pub struct Lexicon {
    kb: Arc<KnowledgeBase>,
    names: Arc<Names>,
    queries: Vec<String>,
}

impl Lexicon {
    pub fn of(declarations: &Declarations) -> Self {
        let queries = declarations.queries.keys().map(|name| spell(name).into()).collect();
        Self { kb: Arc::clone(&declarations.kb), names: Arc::clone(&declarations.names), queries }
    }

    /// Where the word before the cursor starts, and what it may become.
    pub fn complete(&self, text: &str) -> (usize, Vec<Pair>) {
        let mut script = Script::new(text);
        let line = std::iter::from_fn(|| script.next_line(mode_of)).last();
        let Some(line) = line.filter(|line| line.word_span.end < text.len()) else {
            let start = text.trim_end_matches(|c: char| !c.is_whitespace()).len();
            let words = STATEMENTS.into_iter().chain(COMMANDS.iter().map(|command| command.name));
            return (start, offers(&text[start..].to_lowercase(), words, " "));
        };
        let start = text.trim_end_matches(|c: char| !c.is_whitespace()).len();
        let earlier = text.get(line.word_span.end..start).unwrap_or_default();
        let earlier: Vec<&str> = earlier.split_whitespace().collect();
        let command = find_command(&line.word);
        if let Some(choices) = command.and_then(|c| choices(c, &earlier, &text[start..])) {
            return (start, offers(&text[start..], choices, " "));
        }
        match command.map(|command| command.argument) {
            Some(Argument::Path | Argument::Words(_)) => {
                let mut found =
                    FilenameCompleter::new().complete_path(text, text.len()).unwrap_or_default();
                found.1.retain(|path| !path.display.contains(char::is_control));
                found
            }
            argument => self.complete_logic(text, argument, &line.word),
        }
    }

    fn complete_logic(
        &self,
        text: &str,
        argument: Option<Argument>,
        word: &str,
    ) -> (usize, Vec<Pair>) {
        let mut start = text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        if text[..start].ends_with('\\') {
            let matching = SYMBOLS.iter().filter(|(name, _)| name.starts_with(&text[start - 1..]));
            let is_unique = matching.clone().count() == 1;
            let pair = |&(name, symbol): &(&str, &str)| Pair {
                display: format!("{name} {symbol}"),
                replacement: if is_unique { symbol } else { name }.into(),
            };
            return (start - 1, matching.map(pair).collect());
        }
        if text.matches('\'').count() % 2 == 1 {
            start = text.rfind('\'').unwrap_or(start);
        }
        let mut words: Vec<String> = Vec::new();
        if argument.is_some() {
            words.extend(self.queries.iter().cloned());
        }
        if word == "expect" {
            words.extend(
                ["entailed", "not", "unrestricted", "consistent", "inconsistent"].map(String::from),
            );
        }
        if argument != Some(Argument::Query) || text.contains('(') {
            let vocabulary = &self.kb.vocabulary;
            words.extend(
                all_names(vocabulary).map(|full| self.names.short(full, vocabulary).into()),
            );
            let labels =
                self.kb.statements.iter().filter_map(|statement| statement.label.as_deref());
            words.extend(labels.filter(|_| word == "remove").map(|label| spell(label).into()));
            let earlier = text[..start].split(|c: char| !c.is_alphanumeric() && !"_?".contains(c));
            words.extend(
                earlier
                    .skip(1)
                    .filter(|word| word.starts_with(char::is_alphabetic))
                    .map(String::from),
            );
            let keywords = Keyword::ALL.iter().filter(|_| start < text.len());
            words.extend(keywords.map(|keyword| keyword.text().into()));
        }
        (start, offers(&text[start..], words, ""))
    }
}

/// The fixed words that may follow the `earlier` words of a command, if only such words may.
fn choices(command: &Command, earlier: &[&str], typed: &str) -> Option<Vec<String>> {
    let mut flags = command.flags.iter().chain(COMMON_FLAGS);
    if typed.starts_with('-') {
        return Some(flags.map(|flag| format!("--{}", flag.name)).collect());
    }
    let option = earlier.last().and_then(|word| word.strip_prefix("--"));
    let words: Vec<&str> = match (command.argument, earlier) {
        _ if let Some(flag) =
            flags.find(|flag| Some(flag.name) == option && flag.value.is_some()) =>
        {
            flag.choices.to_vec()
        }
        (Argument::Words(words), []) => words.to_vec(),
        (Argument::Setting, []) => SETTINGS.iter().map(|row| row.0).collect(),
        (Argument::Setting, [name]) => SETTINGS.iter().find(|row| row.0 == *name)?.1.to_vec(),
        (Argument::Topic, []) => {
            let commands = COMMANDS.iter().map(|command| command.name);
            commands.chain(STATEMENTS).chain(["language"]).collect()
        }
        (Argument::Nothing | Argument::Setting | Argument::Topic, _) => Vec::new(),
        _ => return None,
    };
    Some(words.into_iter().map(String::from).collect())
}

/// The words that start with `typed`, in order.
fn offers(
    typed: &str,
    words: impl IntoIterator<Item = impl Into<String>>,
    ending: &str,
) -> Vec<Pair> {
    let words = words.into_iter().map(Into::into);
    let mut words: Vec<String> = words.filter(|word| word.starts_with(typed)).collect();
    words.sort();
    words.dedup();
    words
        .into_iter()
        .map(|word| Pair { replacement: format!("{word}{ending}"), display: word })
        .collect()
}

/// What may follow, once a first word and a space have been typed.
pub fn usage_hint(text: &str) -> Option<String> {
    let word = text.strip_suffix(' ')?.to_lowercase();
    let topic = TOPICS.iter().find(|topic| topic.name == word).map(|topic| topic.operands);
    let operands = topic.or_else(|| Some(find_command(&word)?.operands))?;
    (!operands.is_empty()).then(|| operands.to_owned())
}
