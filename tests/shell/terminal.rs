//! The shell on a pseudo-terminal.

use std::path::Path;

use rexpect::session::{PtySession, spawn_command};

use crate::{CROWDED, finent};

const PROMPT: &str = "finent> ";

fn open(folder: &Path, history: &str, has_colour: bool) -> PtySession {
    let mut command = finent(folder);
    command.env("TERM", "xterm").env("FINENT_HISTORY", history);
    command.env("NO_COLOR", if has_colour { "" } else { "1" });
    let mut shell = spawn_command(command, Some(60_000)).unwrap();
    shell.exp_string(PROMPT).unwrap();
    shell
}

fn press(shell: &mut PtySession, keys: &str) {
    shell.send(keys).unwrap();
    shell.flush().unwrap();
}

/// Types the keys and Enter, and returns what is printed up to the next prompt.
fn enter(shell: &mut PtySession, keys: &str) -> String {
    press(shell, &format!("{keys}\r"));
    // The editor turns bracketed paste off when it has a line, and on when it wants the next.
    shell.exp_string("\x1b[?2004l").unwrap();
    let printed = shell.exp_string("\x1b[?2004h").unwrap();
    shell.exp_string(PROMPT).unwrap();
    printed
}

#[test]
fn completion_long_lines_interrupts_and_history() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("crowded room.dl"), CROWDED).unwrap();
    let mut shell = open(folder.path(), "history", false);
    enter(&mut shell, "loa\tcro\t");
    enter(&mut shell, "axi\tPerson \\sqsub\t (Mortal or\rWise) and\rexists r.Pe\t");
    enter(&mut shell, "\x1b[200~assert Person(ann)\nassert Wise(ann)\x1b[201~");

    press(&mut shell, "check q --eng\tse\t\r");
    shell.exp_string("Ctrl-C stops").unwrap();
    shell.send_control('c').unwrap();
    shell.exp_string("unknown: interrupted").unwrap();
    shell.exp_string(PROMPT).unwrap();

    let shown = enter(&mut shell, "show --json");
    assert!(shown.contains("(Mortal or Wise) and exists r.Person"), "{shown}");
    assert!(shown.contains("assert Wise(ann)") && shown.contains("atleast 100000"));
    shell.send_control('d').unwrap();
    shell.exp_eof().unwrap();

    let mut shell = open(folder.path(), "history", false);
    assert!(enter(&mut shell, "\x12crowded").contains("1 axiom"));
}

#[test]
fn colour_follows_the_environment_and_a_lost_history_is_only_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for has_colour in [true, false] {
        let mut shell = open(folder.path(), "no/such/folder", has_colour);
        let printed = enter(&mut shell, "consistent");
        assert!(printed.contains("history is not saved") && printed.contains("here is a model"));
        assert_eq!(printed.contains("\x1b[1;"), has_colour);
    }
}
