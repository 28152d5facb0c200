//! How the work on one test ends, and the outcome that tells it.

use source::File;

use crate::report::explain;
use crate::report::outcome::{Finding, Nearest, Outcome, Verdict};
use crate::request::context::RequestContext;
use crate::review::judgement::Judgement;
use crate::solve::arrangement::Arranged;
use crate::solve::preparation::Preparation;

/// Each but the last two has the message for the user.
pub(crate) enum Conclusion {
    Solved(Solution),
    AlreadyPassing(&'static str),
    NotAStubProblem(String),
    Unsolved(String),
    /// It is unsolved, and these stubs got further than none.
    Near(String, Nearest),
    /// A repair must begin again on another text.
    NeedsPreparation(Preparation),
    /// A generation may begin again on this text. If that leads nowhere, it ends as the second says.
    NeedsArrangement(Box<Arranged>, Box<Conclusion>),
}

/// A text that was proven.
pub(crate) struct Solution {
    pub text: String,
    pub summary: Summary,
    /// Sentences that follow the summary, each with a space before it.
    pub remark: String,
    pub warnings: Vec<String>,
    pub judgement: Judgement,
    pub removes_from_other_file: bool,
}

pub(crate) enum Summary {
    Generated(String),
    /// A clause for each change.
    Repaired(Vec<String>),
}

impl Summary {
    pub fn sentence(self) -> String {
        match self {
            Self::Generated(message) => message,
            Self::Repaired(clauses) => format!("Repaired: {}.", clauses.join("; ")),
        }
    }
}

impl Solution {
    pub fn new(text: &str, summary: Summary) -> Self {
        Self {
            text: text.to_owned(),
            summary,
            remark: String::new(),
            warnings: Vec::new(),
            judgement: Judgement::FollowsInterface,
            removes_from_other_file: false,
        }
    }
}

impl Conclusion {
    /// Ends the work on the test with that label. Its edit is to the `original` text.
    pub fn outcome(self, context: &RequestContext, original: &File, label: String) -> Outcome {
        if let Self::NeedsArrangement(_, otherwise) = self {
            return otherwise.outcome(context, original, label);
        }
        context.time_limit.stop();
        let effort = context.tracker.finish_test();
        let finding = |verdict, message: &str| Finding { effort, ..Finding::new(label, verdict, message) };
        Outcome::unedited(match self {
            Self::Solved(Solution { text, summary, remark, warnings, .. }) => {
                let finding = Finding { warnings, ..finding(Verdict::Solved, &(summary.sentence() + &remark)) };
                return Outcome { finding, edit: context.edit(original, &text) };
            }
            Self::AlreadyPassing(message) => finding(Verdict::AlreadyPassing, message),
            Self::NotAStubProblem(message) => finding(Verdict::NotAStubProblem, &message),
            Self::Unsolved(message) => finding(Verdict::Unsolved, &message),
            Self::Near(message, nearest) => Finding { nearest: Some(nearest), ..finding(Verdict::Unsolved, &message) },
            Self::NeedsPreparation(_) | Self::NeedsArrangement(..) => {
                finding(Verdict::Unsolved, explain::TOO_MUCH_TO_PREPARE)
            }
        })
    }
}
