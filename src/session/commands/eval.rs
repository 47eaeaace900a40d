//! `eval` and `interpret`: what holds in one finite interpretation (paper, section 2.2).

use std::sync::Arc;

use super::show::no_witness;
use super::view::View;
use super::{Argument, Command, Group, Outcome};
use crate::kernel::Evaluator;
use crate::logic::{Axiom, ConceptId, Query};
use crate::reason::Doubt;
use crate::session::doubt::tell_doubt;
use crate::session::{Call, Report, Witness};
use crate::syntax::{Diagnostic, is_axiom};

/// How many matches are looked for, without and with `--all`.
const MATCH_LIMITS: [usize; 2] = [1000, 1_000_000];

pub const EVAL: Command = Command {
    name: "eval",
    aliases: &["evaluate"],
    group: Group::Look,
    operands: "[CONCEPT | QUERY | AXIOM]",
    argument: Argument::Logic,
    flags: &[],
    summary: "Evaluate something in the current witness",
    details: "It lists the elements of a concept, or the matches of a query with their paths, or \
              says where an axiom fails. Alone, it checks all statements and queries. Unnamed \
              elements can be written as they are shown.",
    example: "axiom A <= exists r.A\nassert A(a)\ncheck r(?x, ?x)\neval exists r.{a}\n\
              eval r(?x, ?y), r*(?y, ?x)\neval A <= {a}\neval",
    run: |call| {
        let witness = call.session.witness.clone().ok_or_else(|| no_witness(call.session))?;
        let subject = subject(call, &witness)?;
        evaluate(call, &witness, &subject)
    },
};

pub const INTERPRET: Command = Command {
    name: "interpret",
    aliases: &["interpretation"],
    group: Group::Look,
    operands: "FACTS",
    argument: Argument::Logic,
    flags: &[],
    summary: "Give an interpretation, and learn which axioms fail in it",
    details: "Just the listed facts hold. Each is A(a), r(a, b), a = b, or top(a) for an element \
              with nothing to it. A name that is no individual is an unnamed element. It becomes \
              the current witness. `export witness FILE.dl` writes such a command.",
    example: "axiom A <= exists r.A\nassert A(a)\ninterpret A(a), r(a, _1), A(_1)",
    run: interpret,
};

enum Subject {
    Everything,
    Concept(ConceptId),
    Query(String, Query),
    Axiom(Axiom),
}

fn interpret(call: &mut Call) -> Outcome {
    let (facts, _) = call.read_quietly(|reader, tokens| reader.assertions(tokens))?;
    let declared = &call.session.declarations;
    let witness = Witness::from_facts(declared, &call.scope, &facts).map_err(|position| {
        let fact = call.scope.printer(call.session.settings.style()).axiom(&facts[position].axiom);
        call.error(format!("{fact} is no plain fact"))
            .with_help("an interpretation lists A(a), r(a, b), a = b and top(a); all else is false")
    })?;
    call.scope.kb = Arc::clone(&declared.kb);
    let witness = Arc::new(witness);
    call.session.witness = Some(Arc::clone(&witness));
    evaluate(call, &witness, &Subject::Everything)
}

fn subject(call: &mut Call, witness: &Witness) -> Result<Subject, Diagnostic> {
    if call.tokens.is_empty() {
        return Ok(Subject::Everything);
    }
    if let Some(query) = call.scope.queries.get(&call.title()) {
        return Ok(Subject::Query(call.title(), query.clone()));
    }
    let (own, vocabulary) =
        (&witness.kb.vocabulary, &mut Arc::make_mut(&mut call.scope.kb).vocabulary);
    own.names().for_each(|name| _ = vocabulary.add_name(&own[name]));
    own.roles().for_each(|role| _ = vocabulary.add_role(&own[role], own.is_data(role)));
    let (title, has_atoms) = (call.title(), call.has_atoms());
    let (subject, warnings) = call.read_quietly(|reader, tokens| match () {
        () if has_atoms => reader.query(tokens).map(|query| Subject::Query(title, query)),
        () if is_axiom(tokens) => reader.axiom(tokens).map(Subject::Axiom),
        () => reader.concept(tokens).map(Subject::Concept),
    })?;
    let elements = witness.element_names();
    for warning in warnings {
        let name = &call.script().text[warning.span.clone()];
        if !elements.iter().any(|element| element == name) {
            call.warn(warning);
        }
    }
    Ok(subject)
}

fn evaluate(call: &Call, witness: &Witness, subject: &Subject) -> Outcome {
    let (scope, settings) = (&call.scope, &call.session.settings);
    let vocabulary = &scope.kb.vocabulary;
    let (model, added) = witness.adapted(vocabulary);
    let printer = scope.printer(settings.style());
    let (mut shown, mut full) = (witness.element_names(), witness.element_names_by(str::to_owned));
    shown.extend(added.iter().map(|&individual| printer.individual(individual).into()));
    full.extend(added.iter().map(|&individual| vocabulary[individual].to_owned()));
    let evaluator = Evaluator::new(vocabulary, &model, &call.budget);
    let (report, budget) = (Report::default(), &call.budget);
    let mut view = View { scope, printer, model: &model, evaluator, budget, shown, full, report };
    let outcome = match subject {
        Subject::Everything => view.everything(),
        Subject::Concept(concept) => view.extension(*concept),
        Subject::Query(name, query) => {
            view.matches(name, query, MATCH_LIMITS[usize::from(call.has("all"))])
        }
        Subject::Axiom(axiom) => view.axiom(axiom),
    };
    let mut report = view.report;
    if let Err(stop) = outcome {
        report = Report::default();
        tell_doubt(&mut report, &Doubt::Stopped(stop), call);
    } else if !added.is_empty() {
        let names = view.shown[witness.interpretation.size..].join(", ");
        report.say(format!("The witness does not have {names}; each was added as a bare element."));
    }
    Ok(report)
}
