//! What testing a source has found.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::cli::Failure;
use crate::cli::snapshot::SnapshotFile;
use crate::present::diagnostic::Summary;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Verdict {
    #[default]
    Passed,
    Failed,
    /// There is no snapshot of the run, which counts as a failure.
    New,
    Blessed,
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        matches!(self, Verdict::Failed | Verdict::New)
    }
}

/// The result of one source on one input.
#[derive(Default)]
pub(super) struct Outcome {
    pub case: Option<String>,
    pub verdict: Verdict,
    /// Why the test failed, or a summary of what was blessed.
    pub remark: String,
    pub is_stopped: bool,
    /// The first error of the source or the run, whether or not that is expected.
    pub error: Option<Summary>,
    /// That error drawn with its source line. This is empty in a test against a snapshot, whose
    /// difference shows the error.
    pub excerpt: String,
    pub difference: String,
    /// How long the run took.
    pub time: Duration,
}

pub(super) struct Tested {
    pub path: PathBuf,
    pub outcomes: Vec<Outcome>,
    pub warnings: Vec<String>,
    /// Why the source could not be tested or blessed.
    pub refusal: Option<Failure>,
    /// The results of a source that had no snapshot, for comparison with the orphans.
    pub first_results: Option<SnapshotFile>,
}

impl Tested {
    pub fn new(path: &Path, outcomes: Vec<Outcome>) -> Tested {
        Tested {
            path: path.into(),
            outcomes,
            warnings: Vec::new(),
            refusal: None,
            first_results: None,
        }
    }

    pub fn refused(path: &Path, failure: Failure) -> Tested {
        let remark = failure.message().lines().next().unwrap_or("").into();
        let outcome = Outcome { verdict: Verdict::Failed, remark, ..Outcome::default() };
        Tested { refusal: Some(failure), ..Tested::new(path, vec![outcome]) }
    }
}
