//! Printing and then parsing gives the same thing back.

use super::grammar::Dice;
use crate::logic::{
    Atom, Axiom, Characteristic, Closure, Concept, ConceptId, IndividualId, NameId, Path, Query,
    Role, RoleId, Statement, Term, ValueId, VariableId, Vocabulary,
};
use crate::syntax::testing::parse;
use crate::syntax::{Declaration, Keyword, Mode, Names, Printer, Reader, Script, Style};

const ODD_NAMES: [&str; 10] =
    ["A", "it's", "a b", "x\\y", "\u{1b}[0m", "http://x/#y", "p:q", "_:b", "true", "é"];

struct Generator {
    dice: Dice,
    vocabulary: Vocabulary,
    /// `d` and `e` come first and are data properties.
    seed: Vocabulary,
}

impl Generator {
    fn new() -> Self {
        let script = r#"assert d(i, 1), d(i, -2.5), d(i, "a\"b"), d(i, "c"@en-gb), d(i, true),
            e(i, "1.5E0"^^xsd:double)
            axiom range d <= xsd:integer"#;
        let seed = parse(script).0.vocabulary;
        Self { dice: Dice::new(), vocabulary: seed.clone(), seed }
    }

    /// Starts afresh, with keywords and odd names dealt out among the three kinds.
    fn deal(&mut self) {
        self.vocabulary = self.seed.clone();
        let mut names: Vec<&str> =
            Keyword::ALL.iter().map(|word| word.text()).chain(ODD_NAMES).collect();
        for _ in 0..3 {
            let mut draw = || names.swap_remove(self.dice.below(names.len()));
            self.vocabulary.add_name(draw());
            self.vocabulary.add_role(draw(), false);
            self.vocabulary.add_individual(draw());
        }
    }

    fn some<T>(&mut self, least: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.dice.below(3)).map(|_| item(self)).collect()
    }

    fn individual(&mut self) -> IndividualId {
        IndividualId::new(self.dice.below(4))
    }

    fn value(&mut self) -> ValueId {
        ValueId::new(self.dice.below(6))
    }

    fn role(&mut self) -> Role {
        Role::from_index(4 + self.dice.below(6))
    }

    fn path(&mut self, closures: usize) -> Path {
        let closure = self.dice.pick(&[Closure::Single, Closure::Star, Closure::Plus][..closures]);
        Path { role: self.role(), closure }
    }

    fn range(&mut self) -> ConceptId {
        let values = Concept::Values(self.some(0, Self::value));
        let values = self.vocabulary.add_concept(values);
        let range =
            self.dice.pick(&[Concept::Not(values), Concept::Or(vec![values, ConceptId::new(0)])]);
        self.vocabulary.add_concept(range)
    }

    fn concept(&mut self, depth: usize) -> ConceptId {
        let part = |this: &mut Self| this.concept(depth - 1);
        let concept = match self.dice.below(if depth == 0 { 7 } else { 16 }) {
            0 => self.dice.pick(&[Concept::Top, Concept::Bottom]),
            1 => Concept::OneOf(self.some(0, Self::individual)),
            2 => Concept::HasSelf(self.role()),
            3..=6 => Concept::Name(NameId::new(self.dice.below(3))),
            7 => Concept::Not(part(self)),
            8 => Concept::And(self.some(2, part)),
            9 => Concept::Or(self.some(2, part)),
            10 => Concept::Exists(self.path(3), part(self)),
            11 => Concept::Forall(self.path(3), part(self)),
            12 => Concept::AtLeast(u64::MAX, self.path(2), part(self)),
            13 => Concept::AtMost(0, self.path(2), part(self)),
            14 => Concept::Exactly(2, self.path(2), part(self)),
            _ => Concept::Exists(Path::single(Role::from_index(0)), self.range()),
        };
        self.vocabulary.add_concept(concept)
    }

    fn axiom(&mut self) -> Axiom {
        let concept = |this: &mut Self| this.concept(2);
        let (data, names) = (RoleId::new(0), vec![NameId::new(2), NameId::new(0)]);

        match self.dice.below(19) {
            0 => Axiom::Inclusion(concept(self), concept(self)),
            1 => Axiom::Equivalence(concept(self), concept(self)),
            2 => Axiom::Disjoint(self.some(1, concept)),
            3 => Axiom::DisjointUnion(concept(self), self.some(1, concept)),
            4 => {
                Axiom::Types { allowed: self.some(0, |g| names[g.dice.below(3)..].to_vec()), names }
            }
            5 => Axiom::Domain(self.role(), concept(self)),
            6 => Axiom::Range(self.role(), concept(self)),
            7 => Axiom::Range(Role::forward(data), self.range()),
            8 => Axiom::RoleInclusion(self.some(1, Self::role), self.role()),
            9 => Axiom::RoleEquivalence(self.role(), self.role()),
            10 => Axiom::DisjointRoles(self.some(1, Self::role)),
            11 => Axiom::Characteristic(self.dice.pick(&Characteristic::ALL), self.role()),
            12 => Axiom::Member(concept(self), self.individual()),
            13 => Axiom::Related(self.path(3), self.individual(), self.individual()),
            14 => Axiom::NotRelated(self.role(), self.individual(), self.individual()),
            15 => Axiom::HasValue(data, self.individual(), self.value()),
            16 => Axiom::NotHasValue(data, self.individual(), self.value()),
            17 => Axiom::Same(self.individual(), self.individual()),
            _ => Axiom::Different(self.some(0, Self::individual)),
        }
    }

    fn query(&mut self) -> Query {
        let answer = VariableId::new(0);
        let (x, data) = (Term::Variable(answer), Path::single(Role::from_index(0)));
        let atom = |this: &mut Self| match this.dice.below(5) {
            0 => Atom::Concept(this.concept(2), x),
            1 => Atom::Role(this.path(3), Term::Individual(this.individual()), x),
            2 => Atom::Role(data, x, Term::Value(this.value())),
            3 => Atom::Equal(Term::Value(this.value()), x),
            _ => Atom::Equal(Term::Individual(this.individual()), x),
        };
        let disjuncts = self.some(1, |this| this.some(1, atom));
        Query { variables: vec!["x".into()], answers: vec![answer], disjuncts }
    }

    fn read(&self, text: &str) -> Declaration {
        let mut script = Script::new(text);
        let line = script.next_line(|_| Mode::Logic).unwrap();
        assert!(line.fault.is_none() && !line.is_unfinished, "{text}");
        let (mut vocabulary, mut names) = (self.vocabulary.clone(), Names::default());
        let read = Reader::new(&script, text.len(), &mut vocabulary, &mut names).statement(&line);
        read.unwrap_or_else(|error| panic!("{error:?} in {text}"))
    }
}

#[test]
fn axioms_and_queries_come_back() {
    let mut generator = Generator::new();
    for _ in 0..20_000 {
        generator.deal();
        let (statement, query) = (Statement::from(generator.axiom()), generator.query());
        let name = generator.dice.pick(&["not", "or", "a b"]);
        let printer = Printer::new(
            &generator.vocabulary,
            generator.dice.pick(&[Style::Portable, Style::Unicode]),
        );
        let text = printer.statement(&statement);
        let read = generator.read(&text);
        assert!(
            matches!(read, Declaration::Statements(read) if read[0].axiom == statement.axiom),
            "{text}"
        );
        let text = printer.named_query(name, &query);
        let read = generator.read(&text);
        assert!(matches!(read, Declaration::Query(n, q) if n == name && q == query), "{text}");
    }
}
