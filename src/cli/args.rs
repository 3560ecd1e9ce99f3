//! The command line, as clap reads it.

use std::ffi::OsString;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};

use super::Failure;
use super::diff::Length;
use super::snapshot::{Aspect, Aspects};
use crate::scan::read_number;
use crate::{Machine, Options, RunOptions};

/// Compile, trace and run Algol 60, as passes 6 and 7 of Peter Naur's GIER compiler did.
#[derive(Parser)]
#[command(name = "gier", version, max_term_width = 100)]
#[command(after_help = "Example:\n  gier trace --stage all -e '(2 + 3) * 4'")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Spell all output in ASCII
    #[arg(long, global = true, help_heading = "Appearance")]
    pub ascii: bool,
    /// When to use colour
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Appearance"
    )]
    #[arg(num_args = 0..=1, default_missing_value = "always")]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show the Polish string and the machine's orders
    #[command(after_help = "Example:\n  gier compile --emit polish -e 'a + b * c'")]
    Compile(CompileArgs),
    /// Run a program, or print the value of each expression
    #[command(after_help = "Example:\n  gier run --set r=2 -e '3.14159 * r^2'")]
    Run(RunArgs),
    /// Show a pass or a run step by step
    #[command(after_help = "Example:\n  gier trace --layout columns -e '(a + b)/(c - d)'")]
    Trace(TraceArgs),
    /// Report errors and warnings only
    #[command(after_help = "Example:\n  gier check --format json sieve.alg exercises/")]
    Check(CheckArgs),
    /// Compare sources with the snapshots beside them, or with a solution
    #[command(
        after_help = "The file NAME.in is the standard input of NAME.alg, and each file NAME.CASE.in is the input of one more run. A comment such as `# gier: --set x=1` in a source gives it flags.\n\nExample:\n  gier test --bless exercises/"
    )]
    Test(TestArgs),
    /// Judge your own Polish string or orders for a source
    #[command(
        after_help = "The exit code is 0 if the answer is right, 1 if it is wrong, and 2 if the source is faulty.\n\nExample:\n  gier verify -e 'a - b * c' --postfix answer.txt"
    )]
    Verify(VerifyArgs),
    /// Print random formulas for practice, one per line
    #[command(after_help = "Example:\n  gier exercise --level 2 --seed 77 --count 10")]
    Exercise(ExerciseArgs),
    /// Try things out line by line
    #[command(after_help = "Example:\n  gier repl --max-steps 1000000")]
    Repl(ReplArgs),
    /// Translate between infix, postfix and prefix
    #[command(after_help = "Example:\n  gier translate --to prefix -e '(2 + 3) * 2'")]
    Translate(TranslateArgs),
    /// Analyse an operator/operand grammar
    #[command(after_help = "Example:\n  gier grammar -e 'E -> s | E + s'")]
    Grammar(GrammarArgs),
    /// Find every value that a table's operators can make from the given values
    #[command(after_help = "Example:\n  gier closure --operators algol/notations/clock.ops 3")]
    Closure(ClosureArgs),
    /// Write a script that completes gier's arguments in a shell
    #[command(
        after_help = "Example:\n  gier completions bash > ~/.local/share/bash-completion/completions/gier"
    )]
    Completions(CompletionsArgs),
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct InputArgs {
    /// The source file, or - for standard input
    #[arg(value_name = "INPUT")]
    pub path: Option<PathBuf>,
    /// Give the source as text, instead of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<OsString>,
}

#[derive(Args)]
pub(super) struct Destination {
    /// Write the result to a file
    ///
    /// The file is replaced whole or not at all.
    #[arg(short, long = "output", value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// How a source is read.
#[derive(Args, Clone)]
pub(super) struct Reading {
    /// Give a variable its first value (may be repeated)
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// The notation of the source
    #[arg(long, value_enum, default_value = "algol")]
    pub from: Notation,
    /// Emit orders for operations on constants, instead of computing them at compile time
    #[arg(long, hide_short_help = true)]
    no_fold: bool,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub libraries: Libraries,
}

#[derive(Args, Clone)]
pub(super) struct Libraries {
    /// Look up undeclared names in a library (may be repeated)
    ///
    /// A library is a source file, a folder of sources, or one of the built-in libraries x1, nase,
    /// jff, racket, cdc and ibm.
    #[arg(long, value_name = "LIBRARY")]
    pub library: Vec<PathBuf>,
}

#[derive(Args, Clone)]
pub(super) struct Numbers {
    /// Choose the machine whose arithmetic and compiler to follow
    #[arg(long, value_enum, default_value = "modern")]
    pub machine: MachineName,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MachineName {
    /// Naur's note of 1962, with 64-bit integers and IEEE doubles
    Modern,
    /// GIER Algol 4 and its procedures, with 40-bit integers and 29-bit reals
    Gier,
}

impl Numbers {
    pub fn machine(&self) -> Machine {
        if self.machine == MachineName::Gier { Machine::Gier } else { Machine::Modern }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Notation {
    Algol,
    Postfix,
    Prefix,
    Code,
}

impl Reading {
    /// Returns the options of the compilation. The paths of libraries are relative to `folder`.
    pub fn options(&self, folder: &Path) -> Result<Options, Failure> {
        let mut options = Options::new().machine(self.numbers.machine());
        for (name, value) in &self.set {
            options = options.set(name, value);
        }
        let options = if self.no_fold { options.no_fold() } else { options };
        let options = match self.from {
            Notation::Algol => options,
            Notation::Postfix => options.postfix(),
            Notation::Prefix => options.prefix(),
            Notation::Code => options.orders(),
        };
        self.libraries.add_to(options, folder)
    }
}

#[derive(Args, Clone, Copy)]
pub(super) struct RunLimits {
    /// Stop a run after N steps
    ///
    /// A step is one order of the machine, or one Polish symbol in the evaluator.
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Limit the memory for a run's frames and arrays
    ///
    /// Give a size such as 64M or 4G. The default is 2G, and at most 30G is used.
    #[arg(long, value_name = "SIZE", value_parser = size, hide_short_help = true)]
    pub max_memory: Option<u64>,
    /// The limit on the time of a run. Only `gier test` has one, which comes from [`Timing`].
    #[arg(skip)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub(super) struct Timing {
    /// Fail a run that takes longer than SECONDS
    ///
    /// Such a run is never blessed. The default is 60, or no limit if --max-steps is given.
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl RunLimits {
    /// Returns these limits. Each limit that is not set is taken from `other`.
    pub fn or(self, other: RunLimits) -> RunLimits {
        RunLimits {
            max_steps: self.max_steps.or(other.max_steps),
            max_memory: self.max_memory.or(other.max_memory),
            timeout: self.timeout.or(other.timeout),
        }
    }

    /// Returns `defaults`, changed by each of these limits that is set.
    pub fn over(&self, defaults: RunOptions) -> RunOptions {
        let options = self.max_steps.map_or(defaults, |steps| defaults.max_steps(steps));
        self.max_memory.map_or(options, |bytes| options.max_memory(bytes))
    }
}

/// How the input is divided into sources, and how their results are written.
#[derive(Args)]
pub(super) struct Batch {
    /// Treat each non-blank line as a separate source
    #[arg(long)]
    pub each_line: bool,
    /// Write text, or a line of JSON for each result or error
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
}

#[derive(Args)]
pub(super) struct CompileArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// What to show
    #[arg(long, value_enum, default_value = "listing")]
    pub emit: Emit,
    #[command(flatten)]
    pub batch: Batch,
    /// Print operators with no types, as in 1962
    #[arg(long)]
    pub plain: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Emit {
    /// The source, type, Polish string and orders of each statement or expression
    Listing,
    /// The Polish string, with each statement or expression on its own line
    Polish,
    /// The machine's orders, one per line
    Code,
    /// A program for gforth that prints the same values
    Forth,
}

#[derive(Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Run the orders on the register machine, or the Polish string on the evaluator
    #[arg(long, value_enum, default_value = "machine")]
    pub engine: EngineName,
    /// Write counts of orders and working cells to standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub limits: RunLimits,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum EngineName {
    Machine,
    Polish,
}

#[derive(Args)]
pub(super) struct TraceArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// The pass or the run to show [default: pass6; eval for postfix and prefix; machine for code; all for html]
    #[arg(long, value_enum)]
    pub stage: Option<StageName>,
    /// Show operand types attached to the waiting operators, or all on a separate stack
    #[arg(long, value_enum, default_value = "attached", hide_short_help = true)]
    pub types: Types,
    /// Translate with a table of your own operators, or with the built-in `textbook`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["set", "library", "frames"])]
    pub operators: Option<PathBuf>,
    /// The kind of table, in text and Markdown
    #[arg(long, value_enum, default_value = "rows")]
    pub layout: LayoutName,
    /// How to write the steps
    #[arg(long, value_enum, default_value = "text")]
    pub format: TraceFormat,
    /// Print operators with no types, as in 1962
    #[arg(long)]
    pub plain: bool,
    /// Show the frames of the calls under way, with their variables
    #[arg(long)]
    pub frames: bool,
    /// Show the steps inside the procedures of libraries too
    #[arg(long, hide_short_help = true)]
    pub into_libraries: bool,
    /// Show only the top N entries of each stack, and N frames
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Show only the steps that come from these lines: 3..7, 3.., ..7 or 3
    #[arg(long, value_name = "A..B", value_parser = lines)]
    pub lines: Option<(usize, usize)>,
    #[command(flatten)]
    pub limits: RunLimits,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum StageName {
    Pass6,
    Eval,
    Pass7,
    Machine,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Types {
    Attached,
    Stack,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum LayoutName {
    /// A row for each step, with its reason
    Rows,
    /// Naur's table, with a column for each step
    Columns,
    /// The symbol, the stack and the postfix so far, with no types or reasons
    Textbook,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TraceFormat {
    Text,
    Markdown,
    Json,
    /// One page that steps through all four stages
    Html,
}

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Source files, folders of .alg, .a60 and .algol files, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "text")]
    pub paths: Vec<PathBuf>,
    /// Give the source as text, instead of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<OsString>,
    /// Write text to standard error, or JSON to standard output
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct TestArgs {
    /// Source files, or folders of .alg, .a60 and .algol files
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Store the present results of each source as its snapshot
    #[arg(long)]
    pub bless: bool,
    /// Fail if a snapshot has no source file
    #[arg(long, hide_short_help = true)]
    pub strict: bool,
    /// Delete the snapshots whose sources are gone
    #[arg(long, hide_short_help = true)]
    pub prune: bool,
    #[command(flatten)]
    pub keeping: Keeping,
    /// Compare each source's output with that of a solution
    ///
    /// Every source is run on the solution's inputs, and with the solution's flags.
    #[arg(long, value_name = "SOLUTION", conflicts_with_all = ["bless", "strict", "prune", "keep"])]
    pub against: Option<PathBuf>,
    /// Compare outputs word by word, and let numbers differ by X, absolutely or relatively
    #[arg(long, value_name = "X", value_parser = tolerance, conflicts_with = "bless")]
    pub tolerance: Option<f64>,
    /// How to write the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: TestFormat,
    /// Test N sources at a time [default: the number of processors]
    #[arg(short, long, value_name = "N", hide_short_help = true)]
    pub jobs: Option<NonZeroUsize>,
    #[command(flatten, next_help_heading = "Options that override a source's `gier:` comment")]
    pub limits: RunLimits,
    #[command(flatten)]
    pub timing: Timing,
    /// Choose the machine whose arithmetic and compiler to follow
    #[arg(long, value_enum)]
    pub machine: Option<MachineName>,
    #[command(flatten)]
    pub libraries: Libraries,
    #[command(flatten, next_help_heading = None)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TestFormat {
    Text,
    /// A line for each source and input
    Json,
    /// XML for a CI server
    Junit,
}

impl TestFormat {
    /// How much of a difference the report holds.
    pub fn length(self) -> Length {
        if self == TestFormat::Json { Length::Whole } else { Length::Shortened }
    }
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("expected a number that is not negative, such as 1e-9")
}

#[derive(Args)]
pub(super) struct Keeping {
    /// Choose the parts that a snapshot holds
    ///
    /// By default a snapshot keeps the parts that it has, and a new snapshot gets all but the
    /// trace.
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(Aspect::ALL.map(Aspect::name)))]
    keep: Vec<String>,
}

impl Keeping {
    pub fn chosen(&self) -> Option<Aspects> {
        (!self.keep.is_empty())
            .then(|| self.keep.iter().filter_map(|name| Aspect::named(name)).collect())
    }
}

/// The flags that a comment in a source can give to `gier test`.
#[derive(Parser)]
#[command(disable_help_flag = true)]
pub(super) struct SourceFlags {
    #[command(flatten)]
    pub keeping: Keeping,
    #[arg(long)]
    pub plain: bool,
    #[command(flatten)]
    pub limits: RunLimits,
    #[command(flatten)]
    pub timing: Timing,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct VerifyArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub answer: AnswerArgs,
    /// Demand the types of the operators, as in `real+`
    #[arg(long, conflicts_with_all = ["code", "operators"])]
    pub typed: bool,
    /// Use a table of your own operators, or the built-in `textbook`, instead of Algol's
    #[arg(long, value_name = "FILE", conflicts_with = "code")]
    pub operators: Option<PathBuf>,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct AnswerArgs {
    /// Judge the Polish string in this file, or in standard input for -
    #[arg(long, value_name = "FILE")]
    pub postfix: Option<PathBuf>,
    /// Judge a Polish string in prefix
    #[arg(long, value_name = "FILE")]
    pub prefix: Option<PathBuf>,
    /// Judge a listing of orders
    #[arg(long, value_name = "FILE")]
    pub code: Option<PathBuf>,
}

impl AnswerArgs {
    pub fn path(&self) -> &Path {
        let given = [&self.postfix, &self.prefix, &self.code].into_iter().flatten().next();
        given.expect("clap demands one of the three")
    }
}

#[derive(Args)]
pub(super) struct ExerciseArgs {
    /// 1 practises priorities, 2 adds brackets and powers, and 3 adds types
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=3))]
    pub level: u8,
    /// The seed of the first formula; each further formula has the next seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u32,
    /// How many formulas to print
    #[arg(long, value_name = "N", default_value = "1")]
    pub count: NonZeroU32,
    /// Write the formulas for a built-in table of operators, instead of Algol's
    #[arg(long, value_name = "TABLE", value_parser = ["textbook"])]
    pub operators: Option<String>,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Args)]
pub(super) struct ReplArgs {
    #[command(flatten)]
    pub libraries: Libraries,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub limits: RunLimits,
}

#[derive(Args)]
pub(super) struct TranslateArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Use a table of your own operators, or the built-in `textbook`, instead of Algol's
    #[arg(long, value_name = "FILE", conflicts_with = "grammar")]
    pub operators: Option<PathBuf>,
    /// Translate by an operator/operand grammar
    #[arg(long, value_name = "FILE")]
    pub grammar: Option<PathBuf>,
    /// The notation of the input
    #[arg(long, value_enum, default_value = "infix")]
    pub from: FixityName,
    /// What to write
    #[arg(long = "to", value_enum, value_name = "TO")]
    pub target: TargetName,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum FixityName {
    #[value(aliases = ["algol", "bracketed"])]
    Infix,
    Postfix,
    Prefix,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TargetName {
    /// With only the brackets that are needed
    Infix,
    /// With brackets round every operation
    Bracketed,
    Postfix,
    Prefix,
    /// The operands of the outermost operator, in postfix, one per line
    Operands,
    /// The structure tree, drawn in text
    Tree,
    /// The structure tree, for Graphviz
    Dot,
}

#[derive(Args)]
pub(super) struct GrammarArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// How to write the report
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
    /// Write the associated grammar, in place of the report
    #[arg(long = "to", value_enum, value_name = "TO", conflicts_with = "format")]
    pub associated: Option<PolishName>,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum PolishName {
    Postfix,
    Prefix,
}

#[derive(Args)]
pub(super) struct ClosureArgs {
    /// The table of operators, each of which must have a `means` clause
    #[arg(long, value_name = "FILE")]
    pub operators: PathBuf,
    /// The numbers or truth values to begin with
    #[arg(value_name = "VALUE", required = true, allow_negative_numbers = true)]
    pub values: Vec<String>,
    /// Stop when N elements have been found
    #[arg(long, value_name = "N", default_value_t = 10_000, alias = "limit")]
    pub max_elements: usize,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub to: Destination,
}

#[derive(Args)]
pub(super) struct CompletionsArgs {
    /// The shell that is to run the script
    pub shell: clap_complete::Shell,
    #[command(flatten)]
    pub to: Destination,
}

/// Returns the arguments of this process, with two changes that keep clap from misreading them. A
/// `--color` with no value becomes `--color=always`, so that it does not take the next word. For
/// `closure`, a negative number gets the minus sign `−`.
pub(super) fn arguments() -> Vec<OsString> {
    let mut all: Vec<_> = std::env::args_os().collect();
    let is_closure = all.iter().any(|word| word == "closure");
    for index in 1..all.iter().position(|word| word == "--").unwrap_or(all.len()) {
        let word = |at: usize| all.get(at).and_then(|word| word.to_str()).unwrap_or("");
        if ["-e", "-o", "--output"].contains(&word(index - 1)) {
            continue;
        }
        if word(index) == "--color" && ColorChoice::from_str(word(index + 1), false).is_err() {
            // The next word is not a value of `--color`.
            all[index] = "--color=always".into();
        } else if is_closure
            && word(index).starts_with('-')
            && read_number(word(index), Machine::Modern).is_some()
        {
            // With a true minus sign, no number looks like a flag.
            all[index] = word(index).replacen('-', "−", 1).into();
        }
    }
    all
}

/// Returns the value of `--color`. clap needs it for its own help and errors, before it has parsed
/// the arguments.
pub(super) fn color_in(arguments: &[OsString]) -> ColorChoice {
    let words: Vec<_> = arguments
        .iter()
        .map(|word| word.to_str().unwrap_or(""))
        .take_while(|&word| word != "--")
        .collect();
    let given = words.windows(2).rev().find_map(|pair| match pair {
        ["--color", value] => Some(*value),
        [before, word] if *before != "-e" => word.strip_prefix("--color="),
        _ => None,
    });
    given.and_then(|value| ColorChoice::from_str(value, false).ok()).unwrap_or_default()
}

fn setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write a name, = and a value, as in x=2.5")?;
    Ok((name.trim_end_matches(':').into(), value.into()))
}

fn size(text: &str) -> Result<u64, String> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = text[..text.len() - unit.len()].parse::<f64>().ok();
    let unit = unit.trim().to_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|known| *known == unit.trim_end_matches("IB").trim_end_matches('B'));
    let bytes =
        number.zip(power).map(|(number, power)| (number * 1024f64.powi(power as i32)) as u64);
    bytes.ok_or_else(|| "write a number of bytes, or one with K, M or G after it".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.parse().ok().filter(|&number: &f64| number > 0.0);
    let duration = number.map(|it| Duration::try_from_secs_f64(it).unwrap_or(Duration::MAX));
    duration.ok_or_else(|| "write a number of seconds above 0, such as 10 or 0.5".into())
}

fn lines(text: &str) -> Result<(usize, usize), String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let number =
        |text: &str, default| if text.is_empty() { Some(default) } else { text.parse().ok() };
    match (number(first, 1), number(last.trim_start_matches('='), usize::MAX)) {
        (Some(first), Some(last)) if 1 <= first && first <= last => Ok((first, last)),
        _ => Err("write two line numbers, the lower first, as in 3..7".into()),
    }
}
