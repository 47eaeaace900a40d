//! `export`.

use std::sync::Arc;

use super::show::no_witness;
use super::{Argument, Command, Flag, Group, Outcome};
use crate::reason::{Evidence, RunGraph, Verdict};
use crate::session::export::Format::{Csv, Dot, Json, Latex, Markdown, Script, Svg, Tikz};
#[cfg(feature = "owl")]
use crate::session::ontology::{owl_syntax, save};
use crate::session::run_view::{RunView, run_field};
use crate::session::settings::parse_at_least;
use crate::session::statements::printed_table;
use crate::session::{
    Answer, Block, Call, Content, Export, Format, Picture, Problem, Report, Session, count,
};
use crate::syntax::{Diagnostic, Style};

pub const EXPORT: Command = Command {
    name: "export",
    aliases: &[],
    group: Group::Look,
    operands: "[WHAT] [FORMAT] [FILE]",
    argument: Argument::Words(&["witness", "run", "decomposition", "axioms", "table"]),
    flags: &[
        Flag { name: "format", value: Some("FORMAT"), choices: &[], help: "as a word before FILE" },
        Flag { name: "only", value: Some("N"), choices: &[], help: "only the N-th of the tables" },
    ],
    summary: "Write a witness, a run, the axioms or a table in another format",
    details: "`witness`, `run` and `decomposition` go to dot, svg, tikz or json, and a witness \
              also to a script that loads again. `axioms` go to latex. `table` is the tables of \
              the latest command that showed any, in full, as csv or markdown. The file's ending \
              can stand for the format. An OWL ending such as .ttl works for the witness and the \
              axioms. Without a file, the result is printed.",
    example: "axiom A <= exists r.B\nassert A(a)\nconsistent\nexport table markdown\n\
              export witness model.svg\nexport axioms latex",
    run: export,
};

/// Something that can be exported.
struct Subject {
    names: &'static [&'static str],
    /// The first is the default.
    formats: &'static [Format],
    content: fn(&mut Call, Format) -> Result<Content, Problem>,
}

/// Where only a format is given, the first subject that has it is meant.
const SUBJECTS: &[Subject] = &[
    Subject { names: &["table", "tables"], formats: &[Markdown, Csv], content: tables },
    Subject {
        names: &["witness", "model"],
        formats: &[Dot, Svg, Tikz, Json, Script, Csv, Markdown],
        content: witness,
    },
    Subject { names: &["run"], formats: &[Dot, Svg, Tikz, Json, Csv, Markdown], content: run },
    Subject {
        names: &["decomposition"],
        formats: &[Dot, Svg, Tikz, Json, Csv, Markdown],
        content: super::stages::exported_decomposition,
    },
    Subject {
        names: &["axioms", "statements", "session"],
        formats: &[Latex, Script, Csv, Markdown],
        content: axioms,
    },
];

fn export(call: &mut Call) -> Outcome {
    let usage = call.error("expected what to export, or a format");
    let subject = take_first(call, |word| SUBJECTS.iter().find(|it| it.names.contains(&word)));
    let is_format = |word: &str| {
        let mut formats = SUBJECTS.iter().flat_map(|subject| subject.formats);
        formats.any(|format| format.names().contains(&word)).then(|| word.to_owned())
    };
    let word = take_first(call, is_format);
    let path = if call.tokens.is_empty() { None } else { Some(call.path()?) };
    #[cfg(feature = "owl")]
    if let Some((path, syntax)) = path.as_deref().and_then(|path| Some((path, owl_syntax(path)?)))
        && let what @ ("witness" | "axioms") = subject.map_or("axioms", |subject| subject.names[0])
    {
        call.session.keep_source(path, false, call.host)?;
        return save(call, path, syntax, what == "witness");
    }
    let ending = || Some(path.as_ref()?.extension().unwrap_or_default().to_string_lossy().into());
    let word = call.value("format").or(word).or_else(ending).map(|word| word.to_lowercase());
    if subject.is_none() && word.is_none() {
        return Err(usage.into());
    }
    let candidates = subject.map_or(SUBJECTS, std::slice::from_ref);
    let mut pairs = candidates.iter().flat_map(|it| it.formats.iter().map(move |&f| (it, f)));
    let fits = |format: Format| word.as_ref().is_none_or(|word| format.names().contains(&&**word));
    let Some((subject, format)) = pairs.find(|&(_, format)| fits(format)) else {
        return Err(no_format(usage, candidates, &word.unwrap_or_default()).into());
    };
    let mut content = (subject.content)(call, format)?;
    if let Content::Tables(tables) = &mut content
        && let Some(number) = call.parsed("only", |text| parse_at_least(text, 1))?
    {
        let missing =
            || call.error(format!("the latest command showed {}", count(tables.len(), "table")));
        *tables = vec![tables.get(number - 1).ok_or_else(missing)?.clone()];
    }
    if let Some(path) = &path {
        call.session.keep_source(path, false, call.host)?;
    }
    let mut report = Report::default();
    report.field("what", subject.names[0]);
    report.field("format", format.names()[0]);
    report.export = Some(Export { content, format, path });
    Ok(report)
}

/// Drops the first word of the argument if it means something.
fn take_first<T>(call: &mut Call, meaning: impl Fn(&str) -> Option<T>) -> Option<T> {
    let meant = meaning(&call.tokens.first()?.text(call.script().text).to_lowercase())?;
    call.tokens.remove(0);
    Some(meant)
}

fn no_format(usage: Diagnostic, candidates: &[Subject], word: &str) -> Diagnostic {
    let row = |subject: &Subject| {
        let formats: Vec<&str> = subject.formats.iter().map(|format| format.names()[0]).collect();
        format!("`{}` goes to {}", subject.names[0], formats.join(", "))
    };
    let message = match word {
        "" => "the file has no ending that tells the format".to_owned(),
        _ => format!("this cannot be exported as `{word}`"),
    };
    let help = candidates.iter().map(row).collect::<Vec<_>>().join("; ");
    Diagnostic { message, ..usage }.with_help(help)
}

fn tables(call: &mut Call, _: Format) -> Result<Content, Problem> {
    let report = call.session.tabled.as_ref();
    let report = report.ok_or_else(|| Problem::new("no command has shown a table yet"))?;
    let tables = report.blocks.iter().flat_map(|block| match block {
        Block::Table(table) => vec![table.clone()],
        Block::Witness(witness) => witness.tables(usize::MAX),
        _ => Vec::new(),
    });
    Ok(Content::Tables(tables.collect()))
}

fn witness(call: &mut Call, format: Format) -> Result<Content, Problem> {
    let Some(witness) = &call.session.witness else {
        let stands_in = latest_run(call.session).is_some() && format != Script;
        return if stands_in { run(call, format) } else { Err(no_witness(call.session)) };
    };
    Ok(match format {
        Json => Content::Witness(Arc::clone(witness)),
        Script => Content::Text(witness.script()),
        Csv | Markdown => Content::Tables(witness.tables(usize::MAX)),
        _ => Content::Picture(Picture::of_witness(witness)),
    })
}

fn latest_run(session: &Session) -> Option<(&Answer, &RunGraph)> {
    let answer = session.latest.as_deref()?;
    match &answer.verdict {
        Verdict::NotEntailed(Evidence::TooLarge(run) | Evidence::Infinite(run)) => {
            Some((answer, run))
        }
        _ => None,
    }
}

fn run(call: &mut Call, format: Format) -> Result<Content, Problem> {
    let (answer, run) = latest_run(call.session).ok_or_else(|| {
        Problem::new("the latest verdict came with no run")
            .with_help("a run stands in for a witness that is infinite or too large")
    })?;
    let printer = answer.scope.printer(call.session.settings.style()).unquoted();
    let view = RunView::new(run, &answer.scope, printer);
    Ok(match format {
        Json => Content::Text(format!("{}\n", run_field(run, &answer.scope.kb))),
        Csv | Markdown => Content::Tables(view.tables().into()),
        _ => Content::Picture(Picture::of_run(&view)),
    })
}

fn axioms(call: &mut Call, format: Format) -> Result<Content, Problem> {
    let scope = &call.scope;
    let style = if format == Latex { Style::Latex } else { call.session.settings.style() };
    let printer = scope.printer(style).uncut();
    scope.check_length(printer, &call.budget)?;
    Ok(match format {
        Script => Content::Text(scope.script(&call.budget)?),
        Latex => {
            let statements = scope.kb.statements.iter().map(|statement| {
                let label = statement.label.as_deref().unwrap_or_default();
                (label.to_owned(), printer.axiom(&statement.axiom))
            });
            let queries = scope.queries.iter().map(|(name, query)| {
                (scope.printer(Style::Portable).query_head(name, query), printer.query(query))
            });
            Content::Formulas(statements.chain(queries).collect())
        }
        _ => {
            let all: Vec<_> = scope.kb.axioms().map(|(id, _)| id).collect();
            Content::Tables(vec![printed_table("", scope, &all, printer)])
        }
    })
}
