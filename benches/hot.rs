//! The hot parts, each through a script that spends nearly all its time there.

mod problems;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};

fn hot_parts(criterion: &mut Criterion) {
    let statements = |script: String| script.split("expect").next().unwrap_or_default().to_owned();
    let automaton = |script: String| statements(script) + "check q --engine automaton";
    let scripts = [
        ("parser", statements(problems::network(2000, false))),
        ("types and lemmas", automaton(problems::counter(10, true))),
        ("ladders", automaton(problems::taxonomy(1000, true))),
        ("core", automaton(problems::network(2000, true))),
        ("fold and kernel", automaton(problems::taxonomy(1000, false))),
        ("search", statements(problems::counter(3, false)) + "check q --engine search"),
        ("classification", statements(problems::taxonomy(500, true)) + "classify"),
    ];
    for (name, script) in scripts {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| finent::Session::new().run(&script).expect("the script runs"))
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = hot_parts
}
criterion_main!(benches);
