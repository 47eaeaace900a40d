//! Seeded random problems on the border between entailed and not entailed.
//!
//! The query grows by disjuncts that match in the smallest counter-model so far.

use fastrand::Rng;

use super::smallest_counter_model;
use crate::logic::{ElementId, Interpretation, KnowledgeBase};
use crate::syntax::testing::parse;

const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const INDIVIDUALS: [&str; 5] = ["a", "b", "c", "d", "e"];

/// Each letter of `features` adds something: **I**nverses, n**O**minals, a larger a**B**ox, **Q**
/// counting, **G** at-least and **L** at-most over closures, a role **H**ierarchy, **T**ransitivity,
/// other **R**ole axioms, **D**ata, and **N**ames that may be equal.
pub struct Generator {
    pub rng: Rng,
    features: &'static str,
    names: &'static [&'static str],
    roles: &'static [&'static str],
    individuals: &'static [&'static str],
}

impl Generator {
    pub fn new(features: &'static str, seed: u64) -> Self {
        let mut rng = Rng::with_seed(
            features
                .bytes()
                .fold(seed, |mixed, letter| mixed.wrapping_mul(1_000_003) + u64::from(letter)),
        );
        let roles: &[&str] = if features.contains(['H', 'R']) {
            &["r", "s", "t"]
        } else if rng.bool() {
            &["r"]
        } else {
            &["r", "r", "s"]
        };
        let individuals = if features.contains('B') {
            rng.usize(3..=5)
        } else if features.contains('O') {
            rng.usize(1..=3)
        } else {
            1
        };
        Self {
            names: &NAMES[..rng.usize(2..=4)],
            roles,
            individuals: &INDIVIDUALS[..individuals],
            features,
            rng,
        }
    }

    fn has(&mut self, feature: char, percent: u8) -> bool {
        self.features.contains(feature) && self.chance(percent)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn one(&mut self, items: &[&'static str]) -> &'static str {
        items[self.rng.usize(..items.len())]
    }

    fn literal(&mut self) -> String {
        if self.has('O', 15) {
            return format!("{{{}}}", self.one(self.individuals));
        }
        format!("{}{}", if self.chance(20) { "not " } else { "" }, self.one(self.names))
    }

    fn role(&mut self, star: u8) -> String {
        let (name, inverse) = (self.one(self.roles), self.has('I', 35));
        format!(
            "{name}{}{}",
            if inverse { "-" } else { "" },
            if self.chance(star) { "*" } else { "" }
        )
    }

    fn restriction(&mut self, depth: u32) -> String {
        if self.has('D', 35) {
            let range = self.one(&[
                "top",
                "xsd:boolean",
                "xsd:integer",
                "{1}",
                "{1, 2}",
                "{true}",
                "not {1}",
            ]);
            return format!(
                "{} {}.{range}",
                self.one(&["exists", "exists", "forall", "atleast 2", "atleast 3", "atmost 1"]),
                self.one(&["p", "p", "u"])
            );
        }
        if self.has('R', 6) {
            return format!("{}({} Self)", self.one(&["", "not "]), self.one(self.roles));
        }
        let filler = if depth > 0 && self.chance(25) {
            format!("({})", self.concept(depth - 1))
        } else if self.chance(10) {
            "top".into()
        } else {
            self.literal()
        };
        let (quantifier, star) = match () {
            () if self.has('G', 15) => (self.one(&["atleast 2", "atleast 2", "atleast 3"]), 100),
            () if self.has('Q', 40) => {
                (self.one(&["atleast 2", "atleast 3", "atmost 1", "atmost 1", "atmost 2"]), 0)
            }
            () => (self.one(&["exists", "exists", "exists", "forall", "forall"]), 18),
        };
        format!("{quantifier} {}.{filler}", self.role(star))
    }

    pub fn concept(&mut self, depth: u32) -> String {
        let parts: Vec<String> = (0..self.rng.usize(1..=2))
            .map(|_| if self.chance(75) { self.restriction(depth) } else { self.literal() })
            .collect();
        parts.join(self.one(&[" and ", " or "]))
    }

    fn role_axioms(&mut self, lines: &mut Vec<String>) {
        let wanted = [
            ('H', 70, format!("role {} <= {}", self.role(0), self.role(0))),
            ('H', 50, format!("role {} <= {}", self.role(0), self.role(0))),
            ('T', 80, format!("transitive {}", self.role(0))),
            ('Q', 15, format!("functional {}", self.role(0))),
            ('R', 40, format!("role {} o {} <= {}", self.role(0), self.role(0), self.role(0))),
            (
                'R',
                50,
                format!(
                    "{} {}",
                    self.one(&["symmetric", "asymmetric", "reflexive", "irreflexive"]),
                    self.role(0)
                ),
            ),
            ('R', 20, "disjoint role r, s".into()),
            ('D', 30, "role p <= u".into()),
            ('L', 100, self.bound()),
            ('L', 40, self.bound()),
        ];
        lines.extend(
            wanted
                .into_iter()
                .filter(|(feature, percent, _)| self.has(*feature, *percent))
                .map(|(.., axiom)| format!("axiom {axiom}")),
        );
    }

    fn bound(&mut self) -> String {
        format!(
            "{} <= atmost {} r*.{}",
            self.one(self.names),
            self.one(&["1", "1", "2"]),
            self.one(self.names)
        )
    }

    pub fn assertion(&mut self) -> String {
        let (from, to) = (self.one(self.individuals), self.one(self.individuals));
        match () {
            () if self.has('N', 20) => {
                format!("assert {from} {} {to}", self.one(&["=", "!=", "!="]))
            }
            () if self.has('D', 25) => {
                format!("assert p({from}, {})", self.one(&["1", "2", "true"]))
            }
            () if self.chance(35) => format!("assert {}({from})", self.one(self.names)),
            () => format!("assert {}({from}, {to})", self.role(12)),
        }
    }

    /// The declarations, which fix the names, and then the statements.
    pub fn knowledge_base(&mut self) -> (String, Vec<String>) {
        let mut head = format!(
            "concept {}\nrole r, s, t\nindividual {}\n",
            self.names.join(", "),
            self.individuals.join(", ")
        );
        head += if self.features.contains('D') { "data p, u\n" } else { "" };
        head += if self.features.contains('N') { "set unique-names off\n" } else { "" };
        let chain = &self.names[..self.rng.usize(1..=self.names.len())];
        let mut lines: Vec<String> = chain
            .iter()
            .map(|name| format!("axiom {name} <= exists {}.{}", self.role(10), self.one(chain)))
            .collect();
        for _ in 0..self.rng.usize(1..=4) {
            let left = match self.rng.u8(..10) {
                0..=1 => "top".into(),
                2 if !self.features.contains('G') => self.concept(0),
                _ => self.literal(),
            };
            lines.push(format!("axiom {left} <= {}", self.concept(1)));
        }
        for (index, one) in self.names.iter().enumerate() {
            lines.extend(
                self.names[..index]
                    .iter()
                    .filter(|_| self.rng.u8(..100) < 40)
                    .map(|other| format!("axiom {one} and {other} <= bottom")),
            );
        }
        self.role_axioms(&mut lines);
        lines.push("assert A(a)".into());
        lines.extend(
            (0..self.rng.usize(self.individuals.len() - 1..2 * self.individuals.len() - 1))
                .map(|_| self.assertion()),
        );
        (head, lines)
    }

    /// A conjunction that matches in the model: a walk that tends to meet itself.
    pub fn conjunction(&mut self, kb: &KnowledgeBase, model: &Interpretation) -> String {
        let vocabulary = &kb.vocabulary;
        let mut placed = vec![ElementId::new(self.rng.usize(..model.object_count()))];
        let mut atoms: Vec<(String, usize, usize)> = Vec::new();
        for attempt in 0..40 {
            let (from, role) = (self.rng.usize(..placed.len()), self.one(self.roles));
            let (is_backward, is_path) = (self.chance(35), self.chance(40));
            let edges = model
                .edges(vocabulary.find_role(role).unwrap())
                .iter()
                .map(|&(one, other)| if is_backward { (other, one) } else { (one, other) });
            let step = |at: ElementId, rng: &mut Rng| {
                rng.choice(
                    edges
                        .clone()
                        .filter(|edge| edge.0 == at)
                        .map(|edge| edge.1)
                        .collect::<Vec<_>>(),
                )
            };
            let steps = if is_path { self.rng.usize(..4) } else { 1 };
            let Some(end) = (0..steps).try_fold(placed[from], |at, _| step(at, &mut self.rng))
            else {
                continue;
            };
            let known = self.rng.choice(
                (0..placed.len())
                    .filter(|&other| {
                        placed[other] == end && (other != from || !is_path && attempt % 8 == 0)
                    })
                    .collect::<Vec<_>>(),
            );
            let Some(to) =
                known.filter(|_| self.chance(70)).or((placed.len() < 4).then_some(placed.len()))
            else {
                continue;
            };
            placed.extend((to == placed.len()).then_some(end));
            let (from, to) = if is_backward { (to, from) } else { (from, to) };
            atoms.push((format!("{role}{}", if is_path { "*" } else { "" }), from, to));
            if atoms.len() >= placed.len() && (atoms.len() >= 5 || self.chance(75)) {
                break;
            }
        }
        let name = |element| {
            vocabulary
                .individuals()
                .find(|&one| model.element_of(one) == Some(element))
                .map(|one| vocabulary[one].to_owned())
        };
        let terms: Vec<String> = (placed.iter().enumerate())
            .map(|(index, &element)| {
                name(element).filter(|_| self.chance(8)).unwrap_or(format!("?x{index}"))
            })
            .collect();
        let mut texts: Vec<String> = atoms
            .iter()
            .map(|(role, from, to)| format!("{role}({}, {})", terms[*from], terms[*to]))
            .collect();
        for (term, element) in terms.iter().zip(&placed) {
            let names: Vec<_> =
                vocabulary.names().filter(|&name| model.members(name).contains(element)).collect();
            texts.extend(
                self.rng
                    .choice(names)
                    .filter(|_| atoms.is_empty() || self.chance(40))
                    .map(|name| format!("{}({term})", &vocabulary[name])),
            );
        }
        if texts.is_empty() { "A(?x0)".into() } else { texts.join(", ") }
    }

    /// The declarations, the statements, and the disjuncts of a query.
    pub fn problem(&mut self) -> (String, Vec<String>, Vec<String>) {
        let (head, lines) = self.knowledge_base();
        let mut disjuncts: Vec<String> = Vec::new();
        while disjuncts.len() < 4 {
            let (kb, queries) = parse(&script(&head, &lines, &disjuncts));
            let Some(model) =
                smallest_counter_model(&kb, &queries.get("q").cloned().unwrap_or_default())
            else {
                disjuncts.truncate(disjuncts.len().saturating_sub(self.rng.usize(..2)));
                break;
            };
            disjuncts.push(self.conjunction(&kb, model.interpretation()));
        }
        (head, lines, disjuncts)
    }
}

/// A script whose query, if it has a disjunct, is `q`.
pub fn script(head: &str, lines: &[String], disjuncts: &[String]) -> String {
    let query = if disjuncts.is_empty() {
        String::new()
    } else {
        format!("query q: {}\n", disjuncts.join(" |\n  "))
    };
    format!("{head}{}\n{query}", lines.join("\n"))
}
