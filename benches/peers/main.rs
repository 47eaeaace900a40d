//! Whole-process runs, beside Konclude and FaCT++ where they are installed, as a Markdown table.
//!
//! `FINENT_CORPUS` may name a folder with `debugging/*.owl` and `lubm/`.

mod measure;
#[path = "../problems/mod.rs"]
mod problems;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use measure::measure;

struct Bench {
    folder: tempfile::TempDir,
}

impl Bench {
    fn command<S: AsRef<OsStr>>(
        &self,
        program: &str,
        arguments: impl IntoIterator<Item = S>,
    ) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).args(arguments);
        command
    }

    fn finent(&self, files: &[&Path], line: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_finent"), files);
        command.args(["--json", "-e", line]);
        command
    }

    fn script(&self, text: &str) -> io::Result<Command> {
        fs::write(self.folder.path().join("problem.dl"), text)?;
        Ok(self.command(env!("CARGO_BIN_EXE_finent"), ["problem.dl", "--json"]))
    }

    fn konclude(&self, task: &str, ontology: &Path) -> Command {
        let mut command = self.command("Konclude", [task, "-w", "2", "-o", "konclude.xml", "-i"]);
        command.arg(ontology);
        command
    }

    /// The entailed counter, as the unsatisfiability of never reaching the last number.
    fn fact(&self, bits: usize) -> io::Result<Command> {
        let adder = (0..bits).map(|i| {
            format!(
                "(implies_c Zero (not Bit{i})) (equal_c Carry{} (and Carry{i} Bit{i}))\n\
                 (implies_c (or (and Bit{i} (not Carry{i})) (and Carry{i} (not Bit{i}))) (all r Bit{i}))\n\
                 (implies_c (or (and Bit{i} Carry{i}) (and (not Carry{i}) (not Bit{i}))) (all r (not Bit{i})))\n",
                i + 1
            )
        });
        let rest = format!(
            "(implies_c *TOP* (and (some r *TOP*) Carry0)) (implies_c Zero Never)\n(implies_c Never (and (not Carry{bits}) (all r Never)))\n"
        );
        fs::write(
            self.folder.path().join("fact.tbox"),
            format!("(defprimrole r)\n{}{rest}", adder.collect::<String>()),
        )?;
        fs::write(
            self.folder.path().join("fact.conf"),
            "[Tuning]\n[Query]\nTarget = Zero\nTBox = fact.tbox\n[LeveLogger]\nfile = log\nallowedLevel = 0\n",
        )?;
        Ok(self.command("FaCT++", ["fact.conf"]))
    }

    fn generated(&self) -> io::Result<()> {
        let one = "axiom A <= exists r.A\nassert A(a)\n";
        self.script(&format!("{one}save one.owx"))?.output()?;
        row(
            "Start, one axiom",
            self.script(&format!("{one}consistent"))?,
            Some(self.konclude("consistency", Path::new("one.owx"))),
        );
        row(
            "Counter, entailed, 12 bits",
            self.script(&problems::counter(12, true))?,
            Some(self.fact(12)?),
        );
        row("Counter, entailed, 16 bits", self.script(&problems::counter(16, true))?, None);
        row("Counter, a model, 16 bits", self.script(&problems::counter(16, false))?, None);
        Ok(())
    }

    /// A child's peak memory is at least this process's, so the large scripts come last.
    fn growing(&self) -> io::Result<()> {
        for scale in [1, 10, 100] {
            for (kind, is_entailed) in [("a model", false), ("entailed", true)] {
                let (classes, individuals) = (500 * scale, 2_000 * scale);
                row(
                    &format!("Taxonomy, {kind}, {classes} classes"),
                    self.script(&problems::taxonomy(classes, is_entailed))?,
                    None,
                );
                row(
                    &format!("Network, {kind}, {individuals} individuals"),
                    self.script(&problems::network(individuals, is_entailed))?,
                    None,
                );
            }
        }
        Ok(())
    }

    fn corpus(&self, folder: &Path) -> io::Result<()> {
        let mut files = fs::read_dir(folder.join("debugging"))?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<PathBuf>>>()?;
        files.retain(|file| file.extension() == Some("owl".as_ref()));
        files.sort();
        for file in files {
            // A peer would fetch an import.
            let text = String::from_utf8_lossy(&fs::read(&file)?).into_owned();
            let has_imports = ["owl:imports", "owl#imports", "<imports", "<Import", "Import("]
                .iter()
                .any(|word| text.contains(word));
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            row(
                &format!("Classify {name}"),
                self.finent(&[&file], "classify"),
                (!has_imports).then(|| self.konclude("classification", &file)),
            );
        }
        let [schema, data, query] = ["univ-bench.owl", "university0-0.owl", "q9.rq"]
            .map(|name| folder.join("lubm").join(name));
        self.finent(&[&schema, &data], "save lubm.owx").output()?;
        let mut peer = self.konclude("sparqlfile", Path::new("lubm.owx"));
        peer.arg("-s").arg(&query);
        row(
            "LUBM, load and query 9",
            self.finent(&[&schema, &data, &query], "answers q9"),
            Some(peer),
        );
        Ok(())
    }
}

fn row(work: &str, mut ours: Command, peer: Option<Command>) {
    let ours = measure(&mut ours);
    let theirs = peer.and_then(|mut peer| {
        Some((measure(&mut peer)?, peer.get_program().to_string_lossy().into_owned()))
    });
    let ratio = ours
        .zip(theirs.as_ref())
        .map(|(ours, (theirs, _))| format!("{:.2}", ours.time.div_duration_f64(theirs.time)));
    let ours = ours.map_or("failed".into(), |cost| cost.to_string());
    let theirs = theirs.map(|(cost, name)| format!("{name} {cost}"));
    println!(
        "| {work} | {ours} | {} | {} |",
        theirs.unwrap_or_default(),
        ratio.unwrap_or_default()
    );
}

fn main() -> io::Result<()> {
    let bench = Bench { folder: tempfile::tempdir()? };
    println!("| Work | finent | Peer | Ratio of times |\n|---|---|---|---|");
    bench.generated()?;
    if let Some(folder) = std::env::var_os("FINENT_CORPUS") {
        bench.corpus(&fs::canonicalize(folder)?)?;
    }
    bench.growing()
}
