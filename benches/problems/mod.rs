//! Problems that grow with a number, and whose verdict is known by construction.

/// A script that states a problem and expects its verdict.
fn script(statements: impl IntoIterator<Item = String>, query: &str, is_entailed: bool) -> String {
    let verdict = if is_entailed { "entailed" } else { "not entailed" };
    let lines: Vec<String> = statements.into_iter().collect();
    format!("{}\nquery q: {query}\nexpect q {verdict}\n", lines.join("\n"))
}

const CYCLE: &str = "r(?x, ?y), r*(?y, ?x)";

/// Each edge adds one to a number of so many bits. Either the last number is reached, or there is a
/// model without a loop, which has an element for every number.
pub fn counter(bits: usize, is_entailed: bool) -> String {
    let adder = (0..bits).map(|i| {
        format!(
            "axiom Zero <= not Bit{i}\n\
             axiom Carry{} == Carry{i} and Bit{i}\n\
             axiom Bit{i} and not Carry{i} or Carry{i} and not Bit{i} <= forall r.Bit{i}\n\
             axiom Bit{i} and Carry{i} or not Carry{i} and not Bit{i} <= forall r.not Bit{i}",
            i + 1
        )
    });
    let start = "axiom top <= exists r.top and Carry0\nassert Zero(a)".to_owned();
    let query =
        if is_entailed { format!("r*(a, ?x), Carry{bits}(?x)") } else { "r(?x, ?x)".into() };
    script([start].into_iter().chain(adder), &query, is_entailed)
}

/// An even number of individuals on a ring with chords. One more chord rules out two colours.
pub fn network(size: usize, is_entailed: bool) -> String {
    let axioms =
        "axiom Host <= (Red or Blue) and exists s.Log\naxiom Log <= exists s.Log".to_owned();
    let hosts = (0..size).map(|i| {
        format!("assert Host(h{i}), r(h{i}, h{}), r(h{i}, h{})", (i + 1) % size, (i + 7) % size)
    });
    let odd = is_entailed.then(|| "assert r(h0, h2)".to_owned());
    let query = format!("{CYCLE}, Red(?x), Red(?y) | {CYCLE}, Blue(?x), Blue(?y)");
    script([axioms].into_iter().chain(hosts).chain(odd), &query, is_entailed)
}

/// A binary tree of classes, each with a part. There is a cycle of parts, but need be no short one.
pub fn taxonomy(size: usize, is_entailed: bool) -> String {
    let classes = (1..size)
        .map(|i| format!("axiom K{i} <= K{} and exists r.K{}", (i - 1) / 2, (7 * i + 3) % size));
    let siblings = (1..size - 1).step_by(2).map(|i| format!("axiom K{i} and K{} <= bottom", i + 1));
    let ends = format!("axiom K0 <= exists r.K{0}\nassert K{0}(a)", size - 1);
    let query = if is_entailed {
        format!("{CYCLE}, K0(?x)")
    } else {
        "r(?x, ?x) | r(?x, ?y), r(?y, ?x)".into()
    };
    script(classes.chain(siblings).chain([ends]), &query, is_entailed)
}
