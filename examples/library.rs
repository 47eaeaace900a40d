//! Uses finent as a library: `cargo run --example library`.

use finent::{Error, Session};

const POLICY: &str = "
    axiom Library <= exists needs.Library
    assert Library(json)
    query cycle: needs(?x, ?y), needs*(?y, ?x)
    query selfish: needs(?x, ?x)";

/// Asks three questions, prints each report as the shell would, and returns the verdicts.
fn verdicts() -> Result<Vec<String>, Error> {
    let mut session = Session::new();
    session.run(POLICY)?;
    let mut verdicts = Vec::new();
    for report in session.run("check cycle \n check cycle --unrestricted \n check selfish")? {
        // `report.json()` has the same for programs, with the counter-model under "witness".
        println!("{report}");
        verdicts.extend(report.verdict().map(String::from));
    }
    Ok(verdicts)
}

fn main() -> Result<(), Error> {
    println!("{}", verdicts()?.join(", "));
    Ok(())
}

#[test]
fn only_finite_models_need_a_cycle() {
    assert_eq!(verdicts().unwrap(), ["entailed", "not-entailed", "not-entailed"]);
}
