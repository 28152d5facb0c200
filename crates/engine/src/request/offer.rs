//! What can be done at a place in a file, from syntax alone. Editors ask on every move of the caret.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use source::{File, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Generate,
    GenerateFile,
    Repair,
    RepairFile,
    Audit,
    Cover,
    Complete,
    /// For a finding of an audit.
    Catch,
}

impl Action {
    pub fn title(self) -> &'static str {
        match self {
            Self::Generate => "Generate stub code",
            Self::GenerateFile => "Generate stub code for this file",
            Self::Repair => "Repair stub code",
            Self::RepairFile => "Repair all stub code in this file",
            Self::Audit => "Audit these tests",
            Self::Cover => "Generate tests",
            Self::Complete => "Complete this test",
            Self::Catch => "Write a test that catches this",
        }
    }
}

/// What can be done at a place in a file, judged from syntax alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub actions: Vec<Action>,
    /// The method that holds the place, as `Outer$Inner#method`, and its extent.
    pub method: Option<(String, Range<usize>)>,
}

/// The file last asked about. The next text is nearly always the same one, or a keystroke away.
static LAST: Mutex<Option<File>> = Mutex::new(None);

pub fn is_test(text: &str) -> bool {
    ["Test", "@Before"].iter().any(|mark| text.contains(mark)) && ["junit", "testng"].iter().any(|it| text.contains(it))
}

/// A test that names no mock may still inherit some.
pub fn is_mockito_test(text: &str) -> bool {
    is_test(text)
        && (["mock", "Mock"].iter().any(|word| text.contains(word))
            || text.lines().any(|it| it.contains("class ") && it.contains(" extends ")))
}

pub fn offer(text: &str, range: Range<usize>) -> Offer {
    let mut offer = Offer { actions: Vec::new(), method: None };
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if !is_test(text) {
        offer.actions.extend((text.contains('(') && !text.contains("org.mockito")).then_some(Action::Cover));
        return offer;
    }
    *last = last.as_ref().map_or_else(|| File::parse(text), |last| last.updated(text)).ok();
    let Some(file) = last.as_ref() else { return offer };
    let is_incomplete = file.method_at(&range).is_some_and(|it| it.lacks_only_oracles(file));
    if !is_mockito_test(text) {
        offer.actions.extend(is_incomplete.then_some(Action::Complete).into_iter().chain([Action::Audit]));
        return offer;
    }
    let file_has_stubs = ["when(", "given("].iter().any(|anchor| text.contains(anchor));
    if let Some(method) = file.method_at(&range) {
        if method.role != Role::Helper {
            offer.actions.push(Action::Generate);
        }
        if method.has_stubs(file) || method.is_test() && file_has_stubs {
            offer.actions.extend([Action::Repair, Action::RepairFile]);
        }
        offer.actions.extend(is_incomplete.then_some(Action::Complete));
        offer.method = Some((method.label(), method.range()));
    } else if file_has_stubs {
        offer.actions.push(Action::RepairFile);
    }
    offer.actions.extend([Action::GenerateFile, Action::Audit]);
    offer
}

/// The source of the method that `Outer$Inner#method` names.
pub fn method_text<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    let range = File::parse(text).ok()?.methods().iter().find(|method| method.label() == label)?.range();
    text.get(range)
}
