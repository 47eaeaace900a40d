//! The README and the pages under `docs/` say what the program does.

use std::fs;
use std::path::{Path, PathBuf};

use finent::Session;

use crate::{files_in, said};

const PROMPT: &str = "finent> ";

fn pages() -> Vec<PathBuf> {
    let readme = Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md");
    [vec![readme], files_in("docs", "md"), files_in("examples", "md")].concat()
}

/// The fenced blocks of a page that start with the prompt.
fn transcripts(page: &str) -> impl Iterator<Item = &str> {
    let blocks = page.split("```").skip(1).step_by(2);
    blocks.filter_map(|block| Some(block.split_once('\n')?.1)).filter(|it| it.starts_with(PROMPT))
}

/// Types the transcript's lines. A line `...` stands for the rest of what a command prints.
fn replay(transcript: &str, session: &mut Session, page: &Path) {
    for exchange in transcript.split(PROMPT).skip(1) {
        let (line, shown) = exchange.split_once('\n').unwrap();
        let (printed, shown) = (said(session, line), shown.trim_end());
        let is_true = match shown.strip_suffix("...") {
            Some(start) => printed.starts_with(start.trim_end()),
            None => printed.trim_end() == shown,
        };
        assert!(is_true, "{}: `{line}` prints\n{printed}", page.display());
    }
}

/// The transcripts of one page share a session.
#[test]
fn transcripts_are_what_the_shell_prints() {
    let mut count = 0;
    for page in pages() {
        let (text, mut session) = (fs::read_to_string(&page).unwrap(), Session::new());
        for transcript in transcripts(&text) {
            replay(transcript, &mut session, &page);
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_picture_is_the_witness_of_the_readme() {
    let (readme, mut session) = (include_str!("../../README.md"), Session::new());
    replay(transcripts(readme).next().unwrap(), &mut session, Path::new("README.md"));
    assert_eq!(said(&mut session, "export witness svg"), include_str!("../../docs/witness.svg"));
}

#[test]
fn the_readme_lists_every_page() {
    for page in files_in("docs", "md") {
        let link = format!("(docs/{})", page.file_name().unwrap().display());
        assert!(include_str!("../../README.md").contains(&link), "{link}");
    }
}
