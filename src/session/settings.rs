//! What `set` can change, apart from unique names, which belong to the declarations.

use std::time::Duration;

use crate::reason::Options;
use crate::syntax::Style;

/// Each setting's name, the values to offer for it, and its meaning.
pub const SETTINGS: [(&str, &[&str], &str); 8] = [
    ("timeout", &["off"], "seconds that one command may take"),
    ("memory", &["off"], "memory that a command may use, such as 512M or 4G"),
    ("unique-names", &["on", "off"], "whether distinct names are distinct elements"),
    ("ascii", &["on", "off"], "whether to print words and ASCII in place of symbols"),
    ("colour", &["auto", "on", "off"], "whether to print in colour"),
    ("width", &["auto"], "columns that tables and text may fill"),
    ("rows", &["off"], "rows after which a table is cut"),
    ("witness-limit", &[], "elements that a witness may have"),
];

/// The values of the [`SETTINGS`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: Option<usize>,
    pub ascii: bool,
    /// `None` leaves it to the terminal.
    pub colour: Option<bool>,
    /// `None` leaves it to the terminal.
    pub width: Option<usize>,
    pub rows: Option<usize>,
    pub witness_limit: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timeout: Some(Duration::from_secs(60)),
            memory: Some(usize::try_from(4_u64 << 30).unwrap_or(usize::MAX)),
            ascii: false,
            colour: None,
            width: None,
            rows: Some(40),
            witness_limit: Options::default().witness_limit,
        }
    }
}

impl Settings {
    pub fn style(&self) -> Style {
        if self.ascii { Style::Portable } else { Style::Unicode }
    }

    /// Changes one of [`SETTINGS`], or says what values it takes.
    pub(super) fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match (name, value) {
            ("timeout", "off") => self.timeout = None,
            ("timeout", _) => self.timeout = Some(parse_seconds(value)?),
            ("memory", "off") => self.memory = None,
            ("memory", _) => self.memory = Some(parse_bytes(value)?),
            ("ascii", _) => self.ascii = parse_switch(value)?,
            ("colour", "auto") => self.colour = None,
            ("colour", _) => self.colour = Some(parse_switch(value)?),
            ("width", "auto") => self.width = None,
            ("width", _) => self.width = Some(parse_at_least(value, 20)?),
            ("rows", "off" | "all") => self.rows = None,
            ("rows", _) => self.rows = Some(parse_at_least(value, 1)?),
            _ => self.witness_limit = parse_at_least(value, 1)?,
        }
        Ok(())
    }

    /// The value of one of [`SETTINGS`], as `set` takes it.
    pub(super) fn get(&self, name: &str) -> String {
        let or = |value: Option<String>, default: &str| value.unwrap_or_else(|| default.into());
        match name {
            "timeout" => or(self.timeout.map(|time| time.as_secs_f64().to_string()), "off"),
            "memory" => or(self.memory.map(show_bytes), "off"),
            "ascii" => show_switch(self.ascii),
            "colour" => or(self.colour.map(show_switch), "auto"),
            "width" => or(self.width.map(|width| width.to_string()), "auto"),
            "rows" => or(self.rows.map(|rows| rows.to_string()), "off"),
            _ => self.witness_limit.to_string(),
        }
    }
}

pub(super) fn parse_switch(value: &str) -> Result<bool, String> {
    match value {
        "on" | "true" | "yes" => Ok(true),
        "off" | "false" | "no" => Ok(false),
        _ => Err("expected `on` or `off`".into()),
    }
}

pub(super) fn show_switch(is_on: bool) -> String {
    if is_on { "on" } else { "off" }.into()
}

pub(super) fn parse_at_least(value: &str, least: usize) -> Result<usize, String> {
    let number = value.parse().ok().filter(|&number| number >= least);
    number.ok_or_else(|| format!("expected a whole number, {least} or more"))
}

/// Reads a number of seconds, such as `10` or `0.5`, or `off` for as many as there are.
pub fn parse_seconds(value: &str) -> Result<Duration, String> {
    match value.strip_suffix('s').unwrap_or(value).parse::<f64>() {
        _ if value == "off" => Ok(Duration::MAX),
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 10 or 0.5".into()),
    }
}

/// Reads a size such as `512M` or `4GB`. A bare number counts megabytes.
pub fn parse_bytes(value: &str) -> Result<usize, String> {
    let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
    let shift = match unit.to_lowercase().as_str() {
        "k" | "kb" | "kib" => Some(10),
        "" | "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    match (number.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number > 0.0 => Ok((number * f64::from(1 << shift)) as usize),
        _ => Err("expected a size, such as 512M or 4G".into()),
    }
}

fn show_bytes(bytes: usize) -> String {
    let whole =
        [(30, 'G'), (20, 'M')].into_iter().find(|(shift, _)| bytes.trailing_zeros() >= *shift);
    let (shift, unit) = whole.unwrap_or((10, 'K'));
    format!("{}{unit}", bytes >> shift)
}
