//! Snapshots of what the user sees.

use crate::said;

/// Compares the transcript of the lines with its snapshot.
macro_rules! assert_transcript {
    ($lines:expr) => {
        let text = transcript($lines);
        insta::assert_snapshot!(text);
    };
}

/// Each line after its prompt, and then what it prints.
pub fn transcript(lines: &str) -> String {
    let mut session = finent::Session::new();
    let exchange = |line: &str| {
        format!("> {}\n{}", line.trim().replace('\x1b', "^["), said(&mut session, line.trim()))
    };
    let text: String = lines.lines().map(exchange).collect();
    assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
    text
}

#[test]
fn errors() {
    assert_transcript!(
        "axiom Person ⊑ exsits parent.Person
         axiom Person <= Mortal andd Wise
         axiom parent som Person <= Child
         axiom transitiv parent
         axiom Person <=
         axiom Person <= (Mortal or Wise
         axiom Person <= Mortal & Wise
         assert Person(ann
         assert Person(ann) Person(bob)
         Person <= Mortal
         chekc
         check
         assert Person(ann)
         assert ann(bob)
         query people: Persn(?x)
         check peple
         check --engin search
         check --engine fast
         expect people entaled
         set timout 3
         set timeout soon
         witness
         load no such file.dl
         axiom A <= \u{1b}[2J
         axiom Aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa <= Bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb C or Dddddddddddddddddddddddddddddddddddddddd"
    );
}

#[test]
fn editing() {
    assert_transcript!(
        "axiom up: Person <= exists parent.Person
         assert Person(ann), parent(ann, bob), age(ann, 42)
         query kin(?x): parent*(?x, bob)
         assert Fresh(cid), Person(parent)
         show names
         remove up
         remove parent(ann, bob)
         remove 7
         query kin: Person(?x)
         undo 3
         redo
         set ascii on
         show
         show parent
         reset
         show
         undo
         remove kin
         set"
    );
}

#[test]
fn verdicts() {
    assert_transcript!(
        "axiom A <= exists r.A
         assert A(a)
         query cycle: r(?x, ?y), r*(?y, ?x)
         query loop: r(?x, ?x)
         check cycle
         check cycle --unrestricted
         check --engine search
         set rows 1
         witness
         witness --all
         expect loop entailed
         expect loop not entailed
         expect consistent
         opaque HasKey \"HasKey(A () (id))\"
         consistent"
    );
}

#[test]
fn evaluation() {
    assert_transcript!(
        "axiom A <= exists r.A
         axiom transitive s
         assert A(a)
         query cycle: r(?x, ?y), r*(?y, ?x) | s(?x, ?x)
         interpret A(a), r(a, _1), A(_1), r(_1, _2), A(_2), s(a, _1), s(_1, _2)
         interpret A(a), r(a, _1), A(_1), r(_1, _2), A(_2), r(_2, _1), age(a, 3)
         interpret r*(a, b)
         eval cycle
         eval exists r.{_1}
         eval A <= atmost 1 r-.top
         eval age(?x, ?n)
         witness"
    );
}

#[test]
fn exports_keep_names_as_text() {
    assert_transcript!(
        r#"axiom first: 'a"b\\c' <= exists '=r'-*.'<i>50% & $_|'
         query q(?x): '=r'(?x, 'bell\u{7}')
         interpret 'a"b\\c'(a), '=r'(a, b), '=r'(b, a), '<i>50% & $_|'(b), s(b, b)
         witness
         export table csv
         export table markdown --only 1
         export witness dot
         export witness svg
         export witness tikz
         export witness json
         export witness script
         export axioms latex
         export axioms svg"#
    );
}

#[test]
fn a_run_is_exported_in_place_of_an_infinite_witness() {
    assert_transcript!(
        "axiom A <= exists r.A
         assert A(a)
         export run dot
         compare r(?x, ?y), r*(?y, ?x)
         export run dot
         export run json
         export run csv
         export run svg
         export witness dot"
    );
}

#[test]
fn questions_as_newcomers_put_them() {
    assert_transcript!(
        "axiom Cat <= Pet
         assert Cat(tom), likes(ann, tom)
         check Cat <= Pet
         compare Cat ⊑ Pet
         entails axiom Cat <= Pet
         answers Pet(?x)
         answers likes(?x, ?y) | Cat(?x) --unrestricted
         unsatisfiable"
    );
}
