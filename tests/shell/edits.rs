//! A session after random edits, against a fresh one with the same statements.

use fastrand::Rng;
use serde_json::Value;

const NAMES: &str =
    "concept A, B, C\nrole r\nindividual a, b\nquery q(?x): r(?x, ?y), r*(?y, ?x) | C(?x)\n";
const STATEMENTS: [&str; 10] = [
    "axiom A <= exists r.A",
    "axiom A <= forall r.B",
    "axiom B <= C or forall r.{a}",
    "axiom A and B <= bottom",
    "axiom exists r.B <= C",
    "axiom top <= {a, b}",
    "assert A(a)",
    "assert B(b)",
    "assert r(a, b)",
    "assert r*(b, a)",
];

fn findings(session: &mut finent::Session) -> Vec<Value> {
    let reports = session.run("check q\nanswers q\nclassify").unwrap();
    reports.iter().map(|report| serde_json::from_str(&report.json()).unwrap()).collect()
}

#[test]
fn edits_and_undos_leave_no_trace() {
    for seed in 0..12 {
        let (mut rng, mut session) = (Rng::with_seed(seed), finent::Session::new());
        session.run(NAMES).unwrap();
        let (mut history, mut now): (Vec<Vec<&str>>, usize) = (vec![Vec::new()], 0);
        for _ in 0..25 {
            let mut next = history[now].clone();
            let line = match rng.u8(..6) {
                0 if now > 0 => "undo".to_owned(),
                1 if now + 1 < history.len() => "redo".to_owned(),
                2 if !next.is_empty() => {
                    let index = rng.usize(..next.len());
                    next.remove(index);
                    format!("remove {}", index + 1)
                }
                _ => match rng.choice(STATEMENTS).filter(|statement| !next.contains(statement)) {
                    Some(statement) => {
                        next.push(statement);
                        statement.to_owned()
                    }
                    None => continue,
                },
            };
            session.run(&line).unwrap();
            now = if line == "undo" { now - 1 } else { now + 1 };
            if !["undo", "redo"].contains(&&*line) {
                history.truncate(now);
                history.push(next);
            }
            let mut fresh = finent::Session::new();
            fresh.run(&format!("{NAMES}{}", history[now].join("\n"))).unwrap();
            assert_eq!(findings(&mut session), findings(&mut fresh), "seed {seed}, after {line}");
        }
    }
}
