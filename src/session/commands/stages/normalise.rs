//! `normalise` and `stickify` (paper, section 2.4).

use std::sync::Arc;

use serde_json::{Value, json};

use super::page::{Page, listed};
use super::{Attempt, Halt, Topic, attempt};
use crate::budget::Stop;
use crate::index::OrderedMap;
use crate::logic::{Path, Query, Role};
use crate::reduce::{Derived, Describer, FreshNames, Normal, Rule, Source, Symbols, Writer};
use crate::session::commands::{Argument, Command, Flag, Group};
use crate::session::{Call, Declarations, count};

const SCRIPT: Flag = Flag::switch("script", "print the whole reduced problem as a script");

pub const NORMALISE: Command = Command {
    name: "normalise",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[SCRIPT],
    summary: "Show the normal form of the axioms (section 2.4)",
    details: "Each complex subconcept gets a fresh name, and a negated name stands for the \
              paper's complementary one. It covers all queries, unless one is named. Like every \
              reduction, it leaves the declarations alone.",
    example: "axiom A <= exists r.(B and forall s*.C)\nnormalise\nnormalise --script",
    run: |call| attempt(call, normalise),
};

pub const STICKIFY: Command = Command {
    name: "stickify",
    aliases: &[],
    group: Group::Reduce,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[SCRIPT],
    summary: "Pass at-most bounds over closures on to successors (section 2.4)",
    details: "Each pair of a role and a relevant concept name gets a mark, with the largest \
              number of that pair as its threshold.",
    example: "axiom A <= exists r.B and atmost 2 r*.B\nstickify",
    run: |call| attempt(call, stickify),
};

type Queries = OrderedMap<String, Query>;

/// The query that is named, or else all, and their union.
fn queries(call: &mut Call) -> Result<(Queries, Topic), Halt> {
    if !call.tokens.is_empty() {
        let (name, query) = call.query()?;
        let queries = Queries::from_iter([(name.clone(), query.clone())]);
        return Ok((queries, Topic { name: Some(name), query }));
    }
    let all = call.scope.queries.values();
    let widest = all.clone().map(|query| &query.variables).max_by_key(|variables| variables.len());
    let query = Query {
        variables: widest.cloned().unwrap_or_default(),
        answers: Vec::new(),
        disjuncts: all.flat_map(|query| query.disjuncts.clone()).collect(),
    };
    Ok((call.scope.queries.clone(), Topic { name: None, query }))
}

/// The problem that the rules stand for, as declarations.
fn reduced<'r>(
    call: &Call,
    (normal, symbols): (&Normal, &Symbols),
    rules: impl Iterator<Item = &'r Derived>,
    queries: &Queries,
) -> Declarations {
    let Declarations { kb, names, .. } = &call.scope;
    let mut writer = Writer::new(kb, normal, symbols, names);
    writer.add_rules(rules);
    writer.add_assertions(kb);
    let (mut reduced, mut first) = (call.scope.clone(), 0);
    reduced.queries.clear();
    for (name, query) in queries {
        reduced.add_query(name.clone(), writer.query(query, first));
        first += query.disjuncts.len();
    }
    Declarations { kb: Arc::new(writer.kb), ..reduced }
}

impl Page<'_> {
    /// Adds the field `script`, and says whether the script is all that is to be shown.
    fn script(&mut self, script: String, is_shown: bool) -> bool {
        if is_shown {
            self.verbatim(&script);
        }
        self.field("script", script);
        is_shown
    }

    fn fresh_describer<'d>(
        &self,
        normal: &'d Normal,
        symbols: &'d Symbols,
        call: &'d Call,
    ) -> Describer<'d> {
        let names = &call.scope.names;
        let aliases = FreshNames::new(&normal.vocabulary, names).aliases(normal, symbols);
        Describer::new(normal, symbols, names, self.style).with_aliases(aliases)
    }

    /// A source among several queries, and its text.
    fn origin(&self, source: Source, queries: &Queries) -> [String; 2] {
        let disjuncts = queries.iter().flat_map(|it| it.1.disjuncts.iter().map(move |of| (it, of)));
        let number = if let Source::Query(number) = source { number } else { usize::MAX };
        match disjuncts.into_iter().nth(number) {
            Some(((name, query), atoms)) => {
                [name.clone(), self.scope.printer(self.style).conjunction(query, atoms)]
            }
            None => [self.source(source), self.quote(source)],
        }
    }

    /// Adds a table of lines by their source, whose text is given once.
    fn changes(
        &mut self,
        heading: &str,
        lines: Vec<(Source, String)>,
        queries: &Queries,
    ) -> Result<(), Stop> {
        let mut last = None;
        self.list(("", ["#", "statement", heading]), lines, |page, (source, line)| {
            let is_new = last.replace(source) != Some(source);
            let [number, text] =
                if is_new { page.origin(source, queries) } else { Default::default() };
            [number, text, line]
        })
    }
}

/// What each statement and disjunct becomes, unless it stays as it is.
fn changed_lines(page: &Page, normal: &Normal, describer: &Describer) -> Vec<(Source, String)> {
    let rule = |derived: &Derived| (derived.source, describer.normal_rule(&derived.rule));
    let facts = normal.facts.iter().filter(|fact| fact.2 != Source::Semantics);
    let facts = facts.map(|&(member, lit, source)| (source, describer.fact(member, lit)));
    let mut lines: Vec<(Source, String)> = normal.rules.iter().map(rule).chain(facts).collect();
    lines.sort_by_key(|&(source, _)| source);
    let is_same = |group: &&[(Source, String)]| match group {
        [(source @ Source::Statement(_), line)] => page.quote(*source) == *line,
        _ => false,
    };
    let groups = lines.chunk_by(|one, other| one.0 == other.0);
    groups.filter(|group| !is_same(group)).flatten().cloned().collect()
}

fn normalise(call: &mut Call) -> Attempt {
    let (queries, topic) = queries(call)?;
    let normal = crate::reduce::normalise(&call.scope.kb, &topic.query, &call.budget)?;
    let reduced = reduced(call, (&normal, &normal.symbols), normal.rules.iter(), &queries);
    let mut page = Page::new(call, &topic);
    if page.script(reduced.script(&call.budget)?, call.has("script")) {
        return Ok(page.report);
    }
    page.open("The normal form", "2.4");
    let describer = page.fresh_describer(&normal, &normal.symbols, call);
    let lines = changed_lines(&page, &normal, &describer);
    let printer = reduced.printer(page.style);
    let rewritten = queries.iter().zip(reduced.queries.values()).filter(|((_, old), new)| {
        let sorted = |query: &Query| {
            let mut disjuncts = query.disjuncts.clone();
            disjuncts.iter_mut().for_each(|atoms| atoms.sort_unstable());
            disjuncts
        };
        sorted(old) != sorted(new)
    });
    let rewritten: Vec<_> = rewritten.collect();
    if lines.is_empty() && rewritten.is_empty() {
        page.say("Nothing to do: every statement is in normal form already.");
        return Ok(page.report);
    }

    page.say(format!(
        "The normal form has {} and {}. Statements that stay as they are do not show here; \
         `--script` prints the whole problem.",
        count(normal.rules.len(), "inclusion"),
        count(describer.aliases().len(), "fresh name"),
    ));
    page.changes("becomes", lines, &queries)?;
    page.list(("Queries", ["name", "becomes"]), rewritten, |_, ((name, _), new)| {
        [name.clone(), printer.query(new)]
    })?;
    page.legend(&describer)?;
    Ok(page.report)
}

/// The paper's counting threshold: one more than the greatest number.
fn counting_threshold(normal: &Normal) -> u64 {
    let numbers = normal.rules.iter().map(|derived| match derived.rule {
        Rule::AtLeast { count, .. } | Rule::AtMost { count, .. } => count,
        _ => 0,
    });
    numbers.max().unwrap_or(0).saturating_add(1)
}

fn stickify(call: &mut Call) -> Attempt {
    let (queries, topic) = queries(call)?;
    let sticky = topic.sticky(call)?;
    let stage = (&sticky.normal, &sticky.symbols);
    let mut page = Page::new(call, &topic);
    let describer = page.fresh_describer(stage.0, stage.1, call);
    let threshold = counting_threshold(&sticky.normal);
    let role = |role: Role| describer.printer.role(role);
    let relevant = sticky.relevant.iter().map(|it| {
        json!({
            "concept": describer.literal(it.filler),
            "role": role(it.role),
            "bound": it.threshold,
        })
    });
    page.field("threshold", threshold);
    page.field("relevant", relevant.collect::<Value>());
    if page.script(
        reduced(call, stage, sticky.rules(), &queries).script(&call.budget)?,
        call.has("script"),
    ) {
        return Ok(page.report);
    }
    page.open("Stickiness", "2.4");
    if sticky.relevant.is_empty() {
        page.say(format!(
            "Nothing to do: there is no at-most restriction over a closure, so no concept name is \
             relevant. The counting threshold is {threshold}."
        ));
        return Ok(page.report);
    }
    page.say(format!(
        "A concept name is relevant if an at-most restriction over a closure counts it. An element \
         under such a bound gets a mark, which passes to its successors and bounds them too. The \
         counting threshold is {threshold}, but each mark takes only the largest number that it \
         needs."
    ));
    let header = ["relevant name", "over", "bounds", "mark"];
    page.list(("", header), &sticky.relevant, |_, relevant| {
        let bounds = relevant.bounds.iter().map(|&(trigger, most)| {
            format!("{most} for {}", describer.literal(trigger.positive()))
        });
        let path = describer.printer.path(Path::star(relevant.role));
        let mark = describer.literal(relevant.mark.positive());
        [describer.literal(relevant.filler), path, listed(bounds), mark]
    })?;
    let added = sticky.added.iter().map(|it| (it.source, describer.normal_rule(&it.rule)));
    page.changes("adds", added.collect(), &queries)?;
    page.legend(&describer)?;
    Ok(page.report)
}
