//! Loads files of any kind into a session.

use std::path::{Path, PathBuf};

use super::declarations::Ingredient;
use super::disk::{as_stored, back_up, check_size, describe, identity, read_all, unreadable};
use super::witness_json::{memory_for_json, script_of_json};
use super::{Call, Host, Problem, Report, Session, mode_of};
use crate::syntax::{STATEMENTS, Script, StandIn, decode, parse_pasted};

/// How many files may be loading one another.
pub(super) const DEPTH_LIMIT: usize = 64;

impl Session {
    /// Loads a file of any kind as one step. An ontology gives a report of what was read.
    pub fn load(&mut self, path: &Path, host: &mut dyn Host) -> Result<Option<Report>, Problem> {
        let path = &*as_stored(path);
        let name = path.display().to_string();

        let own = identity(path);
        if self.loading.iter().any(|open| open.canonicalize().is_ok_and(|open| open == own)) {
            let cycle: Vec<_> = self.loading.iter().map(|open| open.to_string_lossy()).collect();
            return Err(Problem::new(format!("{name} loads itself"))
                .with_help(format!("the cycle is {}, {name}", cycle.join(", "))));
        }
        if self.loading.len() >= DEPTH_LIMIT {
            return Err(Problem::new(format!("files load each other over {DEPTH_LIMIT} deep")));
        }
        self.admit_file()?;
        let bytes = std::fs::File::open(path).and_then(read_all);
        let bytes = bytes.map_err(|error| unreadable(path, &error))?;
        self.change(&format!("load {name}"), |session| {
            session.note(Ingredient::File(path.to_owned()));
            session.sources.insert(identity(path));
            session.loading.push(path.to_owned());
            let loaded = session.load_bytes(&name, &bytes, host);
            session.loading.pop();
            loaded
        })
    }

    /// Loads a file that no `load` command names, and hands on the report if there is one.
    pub fn load_and_report(&mut self, path: &Path, host: &mut dyn Host) -> Result<(), Problem> {
        let Some(report) = self.load(path, host)? else { return Ok(()) };
        host.report(&Report { command: "load", ..report }, &self.settings).map_err(Problem::new)
    }

    /// Tells the kinds of file apart. Whatever no other reader claims is a script.
    fn load_bytes(
        &mut self,
        name: &str,
        bytes: &[u8],
        host: &mut dyn Host,
    ) -> Result<Option<Report>, Problem> {
        #[cfg(feature = "owl")]
        if let Some(loaded) = self.load_foreign(Path::new(name), bytes, host) {
            return loaded;
        }
        #[cfg(not(feature = "owl"))]
        refuse_owl(Path::new(name))?;
        if let Ok((text, _)) = decode(bytes)
            && text.trim_start().starts_with('{')
        {
            let affordable = self.reading_budget().afford(memory_for_json(&text));
            affordable.map_err(|stop| Problem::from(stop).in_file(name, None, None))?;
            let (script, stand_in) = parse_pasted(&text, |text| witness_script(name, text))?;
            self.warn_of_stand_in(name, stand_in, host);
            return self.run(name, &script, host).map(|()| None);
        }
        self.run_bytes(name, bytes, host).map(|()| None)
    }

    /// Runs a script in any encoding.
    pub fn run_bytes(
        &mut self,
        name: &str,
        bytes: &[u8],
        host: &mut dyn Host,
    ) -> Result<(), Problem> {
        let (text, guess) = decode(bytes).map_err(|fault| {
            Problem::new(format!("cannot read {name}: {fault}")).in_file(name, None, None)
        })?;
        if let Some(encoding) = guess {
            self.warn_of_guess(name, encoding, host);
        }
        self.run(name, &text, host)
    }

    pub(super) fn warn_of_stand_in(&self, name: &str, found: Option<StandIn>, host: &mut dyn Host) {
        if let Some(found) = found {
            let warning = Problem::new(found.describe()).in_file(name, Some(found.line), None);
            host.warn(&warning, &self.settings);
        }
    }

    pub(super) fn warn_of_guess(&self, name: &str, encoding: &str, host: &mut dyn Host) {
        let warning = Problem::new(format!("{name} is not UTF-8, and was read as {encoding}"));
        host.warn(&warning.with_help("if names look wrong, save it as UTF-8"), &self.settings);
    }

    /// Copies a file that this session has loaded, before it is replaced. A saved session needs no
    /// copy of a script that has nothing but statements.
    pub(super) fn keep_source(
        &mut self,
        path: &Path,
        is_saved_session: bool,
        host: &mut dyn Host,
    ) -> Result<(), Problem> {
        let is_writable =
            path.metadata().is_ok_and(|it| it.is_file() && !it.permissions().readonly());
        let is_bare = || std::fs::read_to_string(path).is_ok_and(|old| has_only_statements(&old));
        if is_writable && self.sources.contains(&identity(path)) && !(is_saved_session && is_bare())
        {
            let name = path.display();
            let failed = |error| Problem::new(format!("cannot copy {name}: {}", describe(&error)));
            let copy = back_up(path).map_err(failed)?;
            let message = format!("the loaded {name} is kept as {}", copy.display());
            host.warn(&Problem::new(message), &self.settings);
            self.sources.remove(&identity(path));
        }
        Ok(())
    }

    /// A path as typed: from the home folder after `~`, and else from the file that names it.
    pub fn resolve(&self, typed: &str) -> PathBuf {
        if let Some((rest, home)) = typed.strip_prefix("~/").zip(std::env::home_dir()) {
            return home.join(rest);
        }
        self.loading.last().and_then(|file| file.parent()).unwrap_or(Path::new("")).join(typed)
    }
}

impl Call<'_> {
    /// Warns that a file which was just saved is past one of the limits of loading.
    pub(super) fn warn_of_unloadable(&mut self, path: &Path, reason: &str) {
        self.warn(Problem::new(format!(
            "{} is written, but cannot be loaded: {reason}",
            path.display()
        )));
    }

    /// Warns if a file that was just saved with this text is past the limit on its size.
    pub(super) fn warn_if_too_large(&mut self, path: &Path, text: &str) {
        if let Err(reason) = check_size(text.len()) {
            self.warn_of_unloadable(path, &reason);
        }
    }
}

/// Fails for a file that is named like an ontology or a SPARQL query.
#[cfg(not(feature = "owl"))]
pub(super) fn refuse_owl(path: &Path) -> Result<(), Problem> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if ["owl", "rdf", "ttl", "owx", "ofn", "omn", "rq"].iter().any(|known| extension == *known) {
        let problem =
            Problem::new(format!("{} needs OWL support, which this build lacks", path.display()));
        return Err(problem.with_help("build with the feature `owl`, which is on by default"));
    }
    Ok(())
}

/// Whether a script has no comment and no command, which `save` would not write again.
fn has_only_statements(text: &str) -> bool {
    let (mut script, mut hashes) = (Script::new(text), text.matches('#').count());
    while let Some(line) = script.next_line(mode_of) {
        if !STATEMENTS.contains(&&*line.word) && !text[line.span()].starts_with("set unique-names")
        {
            return false;
        }
        hashes -= line.tokens.iter().map(|it| it.text(text).matches('#').count()).sum::<usize>();
    }
    hashes == 0
}

fn witness_script(name: &str, text: &str) -> Result<String, Problem> {
    let json = serde_json::from_str(text).map_err(|error| {
        Problem::new(format!("this is not valid JSON: {error}")).in_file(
            name,
            Some(error.line()),
            Some(error.column()),
        )
    })?;
    script_of_json(&json).ok_or_else(|| {
        Problem::new("this JSON is no witness").in_file(name, None, None).with_help(
            "a witness has a `domain`, and lists only its elements; see `export witness json`",
        )
    })
}
