//! `states`: the automaton as far as the emptiness test has built it (paper, section 6).

use super::narrator::{Narrator, lemma_name, state};
use super::page::{Page, listed};
use super::step::{Stepping, conclude};
use super::{Attempt, attempt, semantics_word};
use crate::automaton::{Edge, Event, LemmaId, MemberId, NodeId, Standing};
use crate::budget::Stop;
use crate::index::{Map, OrderedSet};
use crate::logic::Role;
use crate::reason::{self, Round};
use crate::session::commands::{Argument, Command, Group, UNRESTRICTED};
use crate::session::{Block, Call, count};

pub const STATES: Command = Command {
    name: "states",
    aliases: &[],
    group: Group::Look,
    operands: "[QUERY]",
    argument: Argument::Query,
    flags: &[UNRESTRICTED],
    summary: "Show the automaton's states, transitions and refutations",
    details: "It shows the test where `step` has left it, and otherwise runs it to the end. Only \
              the states that the test met are ever built.",
    example: "axiom A <= exists r.A\nassert A(a)\nquery cycle: r(?x, ?y), r*(?y, ?x)\nstates\n\
              states --unrestricted",
    run: |call| attempt(call, states),
};

fn states(call: &mut Call) -> Attempt {
    let stepping = Stepping::read(call)?;
    let limit = if stepping.steps == 0 { usize::MAX } else { stepping.steps };
    let (problem, mut earlier) = ((&*call.scope.kb, &stepping.topic.query), 0);
    let round = reason::replay(problem, &stepping.options, limit, &call.budget, |_| {
        earlier += 1;
        Ok(())
    })?;

    let mut page = Page::new(call, &stepping.topic);
    page.open("The automaton", "6");
    page.field("semantics", semantics_word(stepping.options.semantics));
    page.field("steps", round.steps());
    page.field("states", round.test.node_ids().len());
    page.field("lemmas", round.test.learned().len());
    let stands = if round.close.is_final() { "ended" } else { "stands" };
    page.say(format!(
        "The test {stands} after {}. A state has a type: the names that hold at a node, with \
         labels and marks in brackets. It is open until it has its children. If it can have none \
         it is refuted, and leaves a lemma that no later type breaks.",
        count(round.steps(), "step")
    ));
    if earlier > 0 {
        page.say(format!(
            "Before this automaton, {} gave no verdict.",
            count(earlier, "cheaper one")
        ));
    }
    let mut narrator = Narrator::new(&page, &round.stage, &round.test)?;
    page.states(&round, &narrator)?;
    page.transitions(&round, &narrator)?;
    let lemmas: Vec<LemmaId> = (0..round.test.learned().len()).map(LemmaId::new).collect();
    page.lemmas("Refutations, in order", &lemmas, &refuted(&round), &mut narrator)?;
    if let Some(sentence) = narrator.conclusion(&page, &round)? {
        page.say(sentence);
    }
    conclude(&mut page.report, call, &stepping, &round.close);
    Ok(page.report)
}

/// The state whose refutation gave each lemma.
fn refuted(round: &Round) -> Map<LemmaId, NodeId> {
    let refutation = |event: &Event| match *event {
        Event::Refuted { node, lemma } => Some((lemma?, node)),
        _ => None,
    };
    round.test.events().iter().filter_map(refutation).collect()
}

impl Page<'_> {
    fn states(&mut self, round: &Round, narrator: &Narrator) -> Result<(), Stop> {
        let mut members: Map<NodeId, OrderedSet<MemberId>> = Map::default();
        for event in round.test.events() {
            if let Event::CoreChosen(nodes) = event {
                self.budget.spend(5 * nodes.len())?;
                for (member, &node) in nodes.iter().enumerate() {
                    members.entry(node).or_default().insert(MemberId::new(member));
                }
            }
        }
        let header = ["state", "for", "type", "status"];
        self.list(("States", header), round.test.node_ids(), |_, node| {
            let members = members.get(&node).into_iter().flatten();
            let status = match round.test.node(node).standing {
                Standing::Open => "open",
                Standing::Expanded => "alive",
                Standing::Refuted => "refuted",
                Standing::Retired => "dropped",
            };
            let members = listed(members.map(|&member| narrator.describer.member(member)));
            [state(node), members, narrator.type_of(node), status.into()]
        })?;
        if round.test.node_ids().any(|node| round.test.node(node).standing == Standing::Retired) {
            self.say("A state is dropped when a new rung, guess or induction calls for new types.");
        }
        Ok(())
    }

    fn transitions(&mut self, round: &Round, narrator: &Narrator) -> Result<(), Stop> {
        let Round { stage, test, .. } = round;
        let edges =
            test.node_ids().flat_map(|it| test.node(it).edges.iter().map(move |to| (it, to)));
        let header = ["from", "role", "direction", "edge", "to", "how many"];
        self.list(("Transitions", header), edges, |_, (from, edge): (NodeId, &Edge)| {
            let roles: OrderedSet<Role> =
                edge.demands.iter().map(|demand| stage.demands[demand.index()].0).collect();
            let child = test.node(edge.target).vars;
            let marks = roles.iter().filter_map(|role| stage.labelled.marks.get(&role.name));
            let kinds = marks.map(|mark| if child.contains(mark) { "inner" } else { "outer" });
            let ways = roles.iter().map(|role| if role.inverse { "backward" } else { "forward" });
            let names = roles.iter().map(|role| narrator.describer.printer.role_name(role.name));
            let many = if edge.count == 1 { String::new() } else { edge.count.to_string() };
            [state(from), listed(names), listed(ways), listed(kinds), state(edge.target), many]
        })
    }

    /// Adds a table of lemmas with their reasons, and with the states that they refuted.
    pub fn lemmas(
        &mut self,
        title: &str,
        lemmas: &[LemmaId],
        refuted: &Map<LemmaId, NodeId>,
        narrator: &mut Narrator,
    ) -> Result<(), Stop> {
        let shown = &lemmas[..lemmas.len().min(self.row_limit)];
        self.try_list((title, ["lemma", "state", "says, and why"]), shown, |page, &lemma| {
            let node = refuted.get(&lemma).copied().map(state).unwrap_or_default();
            let reason = narrator.reason(page, lemma)?;
            let lead = if narrator.is_induced(lemma) { "" } else { "If an element breaks this, " };
            Ok([lemma_name(lemma), node, format!("{}\n{lead}{reason}.", narrator.lemma(lemma))])
        })?;
        if let (Some(Block::Table(table)), false) = (self.blocks.last_mut(), shown.is_empty()) {
            table.omitted += lemmas.len() - shown.len();
        }
        Ok(())
    }
}
