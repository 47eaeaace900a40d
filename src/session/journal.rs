//! The changes that `undo` and `redo` go through.

use std::sync::Arc;

use super::declarations::{Declarations, Lengths};

/// How to get other declarations back.
#[derive(Debug)]
pub(super) enum Way {
    Truncate(Lengths),
    Restore(Box<Declarations>),
}

/// The changes that can be undone and redone, each with the line that made it.
#[derive(Debug, Default)]
pub(super) struct Journal {
    done: Vec<(Arc<str>, Way)>,
    undone: Vec<(Arc<str>, Way)>,
    /// Grows with every change.
    pub revision: u64,
}

impl Journal {
    /// An empty journal that goes on from this one's revision.
    pub fn successor(&self) -> Self {
        Self { revision: self.revision, ..Self::default() }
    }

    pub fn record(&mut self, line: Arc<str>, back: Way) {
        self.done.push((line, back));
        self.undone.clear();
        self.revision += 1;
    }

    pub fn undo(&mut self, declarations: &mut Declarations) -> Option<Arc<str>> {
        let line = travel(&mut self.done, &mut self.undone, declarations)?;
        self.revision += 1;
        Some(line)
    }

    pub fn redo(&mut self, declarations: &mut Declarations) -> Option<Arc<str>> {
        let line = travel(&mut self.undone, &mut self.done, declarations)?;
        self.revision += 1;
        Some(line)
    }
}

fn travel(
    from: &mut Vec<(Arc<str>, Way)>,
    to: &mut Vec<(Arc<str>, Way)>,
    declarations: &mut Declarations,
) -> Option<Arc<str>> {
    let (line, way) = from.pop()?;
    to.push((Arc::clone(&line), Way::Restore(Box::new(declarations.clone()))));
    match way {
        Way::Truncate(lengths) => declarations.truncate(lengths),
        Way::Restore(other) => *declarations = *other,
    }
    Some(line)
}
