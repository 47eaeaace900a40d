//! `load`, `reload` and `save`.

use super::{Argument, Command, Flag, Group, Outcome};
use crate::session::declarations::Ingredient;
use crate::session::disk::identity;
#[cfg(feature = "owl")]
use crate::session::ontology;
use crate::session::{Call, Declarations, Problem, Report, count, write_atomically};

pub const LOAD: Command = Command {
    name: "load",
    aliases: &["open"],
    group: Group::Session,
    operands: "FILE",
    argument: Argument::Path,
    flags: &[],
    summary: "Add what a file declares, and run its commands",
    details: "The file is a script, an OWL ontology or a SPARQL query. A path in a script starts \
              from that script's folder. If the file has an error, nothing of it is kept.",
    example: "assert A(a)\nsave first.dl\nreset\nload first.dl",
    run: |call| {
        let path = call.path()?;
        let summary = call.session.load(&path, call.host)?;
        let mut report = summary.unwrap_or_else(|| {
            let now = call.session.declarations.summary();
            Report::saying(format!("Loaded {}. The session has {now}.", path.display()))
        });
        report.field("file", path.to_string_lossy());
        Ok(report)
    },
};

pub const RELOAD: Command = Command {
    name: "reload",
    aliases: &[],
    group: Group::Session,
    operands: "",
    argument: Argument::Nothing,
    flags: &[],
    summary: "Read the loaded files again",
    details: "What you typed or removed in between is done again, in the same order. If anything \
              fails, the session stays as it was.",
    example: "assert A(a)\nsave first.dl\nreset\nload first.dl\nassert B(a)\nreload",
    run: reload,
};

pub const SAVE: Command = Command {
    name: "save",
    aliases: &[],
    group: Group::Session,
    operands: "FILE",
    argument: Argument::Path,
    flags: &[Flag::switch("witness", "write the witness as an OWL ABox instead")],
    summary: "Write the names, statements and queries as a script",
    details: "Loading the file gives the same session. The file is replaced whole or not at all. \
              A name that ends in .owl, .ttl, .owx, .ofn or .omn gives an OWL ontology instead.",
    example: "axiom A <= exists r.A\nsave chain.dl",
    run: save,
};

fn save(call: &mut Call) -> Outcome {
    let path = call.path()?;
    #[cfg(feature = "owl")]
    if let Some(syntax) = ontology::owl_syntax(&path) {
        call.session.keep_source(&path, false, call.host)?;
        return ontology::save(call, &path, syntax, call.has("witness"));
    }
    #[cfg(not(feature = "owl"))]
    crate::session::files::refuse_owl(&path)?;
    if call.has("witness") {
        let problem = Problem::new("a witness is saved as OWL");
        return Err(problem.with_help("end the name in .ofn, .owl or .ttl"));
    }
    let script = call.scope.script(&call.budget)?;
    call.session.keep_source(&path, true, call.host)?;
    write_atomically(&path, &script).map_err(Problem::new)?;
    call.warn_if_too_large(&path, &script);
    // A loaded file now has the whole session, so `reload` has nothing else to do again.
    let recipe = &mut call.session.declarations.recipe;
    let is_it =
        |it: &Ingredient| matches!(it, Ingredient::File(file) if identity(file) == identity(&path));
    if recipe.iter().any(is_it) {
        *recipe = vec![Ingredient::File(path.clone())];
    }
    let saved = call.scope.summary();
    let mut report = Report::saying(format!("Saved {saved} to {}.", path.display()));
    report.field("file", path.to_string_lossy());
    Ok(report)
}

fn reload(call: &mut Call) -> Outcome {
    call.no_argument()?;
    if !call.session.loading.is_empty() {
        return Err(Problem::new("`reload` cannot stand in a file, which it would read for ever"));
    }
    let recipe = call.session.declarations.recipe.clone();
    let files = recipe.iter().filter(|step| matches!(step, Ingredient::File(_))).count();
    if files == 0 {
        return Err(Problem::new("no file has been loaded"));
    }
    let host = &mut *call.host;
    call.session.change("reload", |session| {
        session.declarations = Declarations::default();
        for ingredient in &recipe {
            match ingredient {
                Ingredient::File(path) => _ = session.load(path, host)?,
                Ingredient::Line(line) => session.run("<typed earlier>", line, host)?,
                Ingredient::Removal(line) => {
                    if let Err(missing) = session.run("<typed earlier>", line, host) {
                        host.warn(&missing, &session.settings);
                    }
                }
            }
        }
        Ok(())
    })?;
    let now = call.session.declarations.summary();
    Ok(Report::saying(format!("Read {} again. The session has {now}.", count(files, "file"))))
}
