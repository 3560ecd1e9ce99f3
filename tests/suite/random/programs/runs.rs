//! The ways to run a program, and whether each gives what the program means.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gier_algol::{Engine, Machine, Options, RunOptions, Severity, Source, Stage, TraceOptions};

use super::meaning::{Ending, Meaning, Printed, meaning};
use super::printer;
use super::tree::Statement;

/// A trace is slow, so it is made only of a run with less work than this.
const MOST_TRACED: u64 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Evaluator,
    Plain,
    NoFold,
    Trace(Stage),
}

/// What a run printed, and the code and the message of the error that ended it.
#[derive(PartialEq)]
struct Ran {
    output: String,
    error: Option<(String, String)>,
}

pub struct Failure {
    machine: Machine,
    way: Way,
    error: Option<(String, String)>,
    what: String,
}

impl Failure {
    pub fn is_like(&self, other: &Failure) -> bool {
        (self.machine, self.way, &self.error) == (other.machine, other.way, &other.error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}, {:?}: {}", self.machine, self.way, self.what)?;
        self.error.iter().try_for_each(|(code, message)| write!(f, " ({code}: {message})"))
    }
}

/// Each run must agree with the meaning as far as that goes, and with the evaluator to its end.
pub fn check(program: &Statement, most_work: u64, is_traced: bool) -> Result<(), Failure> {
    let source = Source::new("random", printer::text(program));
    for machine in [Machine::Modern, Machine::Gier] {
        let meaning = meaning(program, machine == Machine::Gier, most_work);
        let mut ways = vec![Way::Evaluator, Way::Plain, Way::NoFold];
        if is_traced && meaning.work < MOST_TRACED {
            ways.extend([Stage::Eval, Stage::Machine].map(Way::Trace));
        }
        let mut first = None;
        for way in ways {
            // No run needs as many steps as this, but a wrong one may never end.
            let steps = 50 * meaning.work + 100_000;
            let ran = catch_unwind(AssertUnwindSafe(|| run(&source, machine, way, steps)));
            let ran = ran.unwrap_or(Ran::failed("panic", String::new()));
            let difference =
                difference(&ran, &meaning).or_else(|| disagreement(first.as_ref()?, &ran));
            if let Some(what) = difference {
                return Err(Failure { machine, way, error: ran.error, what });
            }
            first.get_or_insert(ran);
        }
    }
    Ok(())
}

impl Ran {
    fn failed(code: &str, message: String) -> Ran {
        Ran { output: String::new(), error: Some((code.into(), message)) }
    }

    fn code(&self) -> Option<&str> {
        self.error.as_ref().map(|(code, _)| code.as_str())
    }
}

fn run(source: &Source, machine: Machine, way: Way, steps: u64) -> Ran {
    let options = Options::new().machine(machine);
    let options = if way == Way::NoFold { options.no_fold() } else { options };
    let engine = if way == Way::Evaluator { Engine::Polish } else { Engine::Machine };
    let limits = RunOptions::new().max_steps(steps);
    let mut output = Vec::new();
    let error = if let Way::Trace(stage) = way {
        let wanted = TraceOptions::new().stages(&[stage]).run(limits);
        let found = gier_algol::trace(source, &options, &wanted, &mut std::io::empty(), |step| {
            output.extend(step.run().unwrap().printed.bytes());
            ControlFlow::Continue(())
        });
        found.into_iter().find(|it| it.severity() == Severity::Error)
    } else {
        match gier_algol::compile(source, &options) {
            Ok(program) => {
                program.run(&limits.engine(engine), &mut std::io::empty(), &mut output).err()
            }
            Err(_) => {
                let found = gier_algol::check(source, &options);
                let first = found.iter().find(|it| it.severity() == Severity::Error);
                return Ran::failed("refused", first.map_or("", |it| it.message()).into());
            }
        }
    };
    let error = error.map(|it| (it.code().into(), it.message().into()));
    Ran { output: String::from_utf8(output).unwrap(), error }
}

/// A number ends with a blank, and each of the generator's strings with a semicolon.
fn items(output: &str) -> impl Iterator<Item = &str> {
    output.split_inclusive([' ', ';']).map(str::trim_end)
}

fn difference(ran: &Ran, meaning: &Meaning) -> Option<String> {
    if matches!(ran.code(), Some("refused" | "panic")) {
        return Some("it does not run".into());
    }
    let mut items = items(&ran.output);
    for (index, expected) in meaning.output.iter().enumerate() {
        let item = items.next().unwrap_or("missing");
        let is_right = match *expected {
            Printed::Integer(number) => item.parse() == Ok(number),
            // A real is printed to 12 digits.
            Printed::Real(number) => item.parse::<f64>() == format!("{number:.11e}").parse(),
            Printed::String(string) => item == string,
        };
        if !is_right {
            return Some(format!("item {} is {item}, and should be {expected:?}", index + 1));
        }
    }
    let code = match meaning.ending {
        Ending::Finished => None,
        Ending::Fault(code) => Some(code),
        Ending::NoOpinion => return None,
    };
    let is_right = items.next().is_none() && ran.code() == code;
    (!is_right).then(|| {
        format!("after {} items it should end: {:?}", meaning.output.len(), meaning.ending)
    })
}

/// Only a limit on steps may tell two ways apart.
fn disagreement(first: &Ran, ran: &Ran) -> Option<String> {
    let is_cut = [first, ran].iter().any(|it| it.code() == Some("step-limit"));
    match items(&first.output).zip(items(&ran.output)).find(|(one, other)| one != other) {
        Some((one, other)) => Some(format!("it prints {other}, where the evaluator prints {one}")),
        None if is_cut || first == ran => None,
        None => Some(format!("the evaluator ends otherwise, with {:?}", first.error)),
    }
}
