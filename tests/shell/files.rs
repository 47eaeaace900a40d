//! `load`, `reload` and `save`.

use std::fs;

use finent::Session;

use crate::said;

const VARIED: &str = r#"set unique-names off
prefix ex: <http://example.org/>
concept Unused, ex:C00042
label C00042 "red wine"
axiom 'a label': 'red wine' <= exists ex:maker-.{_:someone} and age some not xsd:string
axiom role r o r <= s
assert age(ann, 4.5), likes(ann, "it's"@en), ann = 'not', ok(ann, "true"^^xsd:boolean)
query or(?x): r+(?x, ann) | age(?x, ?n)"#;

#[test]
fn a_saved_session_loads_as_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("it's (my) session.dl");
    let (mut first, mut second) = (Session::new(), Session::new());
    first.run(VARIED).unwrap();
    first.run(&format!("opaque HasKey \"a \\\"key\\\"\"\nsave {}", path.display())).unwrap();
    second.run(&format!("load \"{}\"", path.display())).unwrap();
    let saved = fs::read_to_string(&path).unwrap();
    assert_eq!(said(&mut second, "export session script"), saved);
    assert_eq!(said(&mut second, "show names"), said(&mut first, "show names"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_saved_witness_loads_as_the_same() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["witness.dl", "witness.json"] {
        let (path, mut session) = (folder.path().join(name), Session::new());
        session.run(VARIED).unwrap();
        session.run("assert (atleast 2 r.'red wine')(ann)\nconsistent --engine search").unwrap();
        let facts = |session: &mut Session| {
            let text = said(session, "eval r(?x, ?y) | s(?x, ?y) | age(?x, ?y) | ok(?x, ?y) --all");
            let mut lines: Vec<String> = text.lines().map(String::from).collect();
            lines.sort();
            lines
        };
        let before = facts(&mut session);
        session.run(&format!("export witness {}\ninterpret top(ann)", path.display())).unwrap();
        assert_eq!(session.load(&path).unwrap()[0].verdict(), Some("model"));
        assert_eq!(facts(&mut session), before);
    }
}

#[test]
fn reload_keeps_what_was_typed_and_survives_a_broken_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("kb.dl"), Session::new());
    fs::write(&path, "assert A(a), Gone(a)").unwrap();
    session.load(&path).unwrap();
    session.run("assert Typed(a)\nremove 2").unwrap();
    fs::write(&path, "assert Gone(a), B(a)").unwrap();
    session.run("reload").unwrap();
    let shown = said(&mut session, "export session script");
    assert!(shown.ends_with("individual a\nassert B(a)\nassert Typed(a)\n"), "{shown}");
    fs::write(&path, "assert C(a)\nassert (").unwrap();
    assert!(session.run("reload").unwrap_err().json().contains("\"line\":2"));
    assert_eq!(said(&mut session, "export session script"), shown);
    assert!(said(&mut session, "undo\nshow").contains("A(a)"));
}

#[test]
fn a_cycle_of_loads_is_refused_and_changes_nothing() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::new());
    fs::create_dir(folder.path().join("sub")).unwrap();
    fs::write(folder.path().join("a.dl"), "assert A(a)\nload sub/b.dl").unwrap();
    fs::write(folder.path().join("sub/b.dl"), "load ../a.dl").unwrap();
    assert!(session.load(folder.path().join("a.dl")).unwrap_err().json().contains("loads itself"));
    assert_eq!(said(&mut session, "show"), "There are no statements yet.\n");
}

#[test]
fn a_loaded_file_is_copied_before_it_is_replaced_and_reloads_once() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::new());
    let (path, original) = (folder.path().join("kb.dl"), "# mine\nassert A(a), Gone(a)\n");
    fs::write(&path, original).unwrap();
    session.load(&path).unwrap();
    let saved = said(&mut session, &format!("assert B(a)\nremove #2\nsave {}", path.display()));
    assert!(saved.contains("kb.dl.bak"), "{saved}");
    let shown = said(&mut session, "show");
    assert!(said(&mut session, "reload").contains("2 assertions"), "{shown}");
    session
        .run(&format!(
            "assert C(a)\nsave {0}\nreload\nconsistent\nexport witness {0}",
            path.display()
        ))
        .unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("kb.dl.bak")).unwrap(), original);
    assert!(fs::read_to_string(folder.path().join("kb.dl.2.bak")).unwrap().contains("assert C(a)"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn a_file_is_found_under_either_form_of_its_accents() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::new());
    fs::write(folder.path().join("cafe\u{301}.dl"), "assert name(a, \"Zoe\u{308}\")").unwrap();
    session.load(folder.path().join("café.dl")).unwrap();
    assert_eq!(session.run("check name(a, \"Zoë\")").unwrap()[0].verdict(), Some("entailed"));
}
