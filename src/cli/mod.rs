//! The `gier` command. This is the only module that touches arguments, files and the terminal.
//!
//! `args.rs` defines the command line. Each subcommand is a function that takes its arguments and a
//! [`Terminal`], and returns a [`CommandResult`]. It writes results to an `Output`, which is
//! standard output or the file of `-o`. It writes diagnostics to standard error through the
//! `Terminal`.
//!
//! A fault in the user's source is an ordinary result: the subcommand reports the diagnostics and
//! returns an [`Exit`]. A [`Failure`] means that the subcommand could not do its work at all.
//!
//! ```text
//! gier run -e '1 + 2'      Ok(Exit::Done)           exit code 0
//! gier run -e '1 +'        Ok(Exit::Faulty)         exit code 1
//! gier run missing.alg     Err(Failure::Usage(…))   exit code 2
//! gier run -e '1 / 0'      Ok(Exit::RunFailed)      exit code 3
//! ```

mod args;
mod atomic;
mod batch;
mod captured;
mod check;
mod compile;
mod console;
mod diff;
mod exercise;
mod files;
mod lines;
mod notation;
mod output;
mod pipe;
mod repl;
mod run;
mod signals;
mod snapshot;
mod test;
mod trace;
mod verify;
mod wording;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, FromArgMatches};
use terminal_size::{Height, Width, terminal_size_of};

use crate::present::{self, Appearance};
use crate::source::{Code, Diagnostic, Source};
use args::{Cli, Command, CompletionsArgs};

/// How a command ends. The number is the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    /// Errors in the source, or a snapshot that differs.
    Faulty = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Usage = 2,
    RunFailed = 3,
}

/// Why a command cannot do its work at all.
enum Failure {
    Usage(String),
    Write(io::Error),
}

impl Failure {
    fn message(&self) -> String {
        match self {
            Failure::Write(error) => format!("cannot write the result: {}", files::cause(error)),
            Failure::Usage(message) => message.clone(),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Write(error)
    }
}

type CommandResult = Result<Exit, Failure>;

/// How results and messages are to look.
#[derive(Clone, Copy)]
struct Terminal {
    results: Appearance,
    messages: Appearance,
    color: ColorChoice,
}

/// Runs the `gier` command with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = args::arguments();
    let matches = Cli::command().color(args::color_in(&arguments)).get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let terminal = Terminal::new(cli.ascii, cli.color);
    let result = match &cli.command {
        Command::Compile(args) => compile::compile(args, terminal),
        Command::Run(args) => run::run(args, terminal),
        Command::Trace(args) => trace::trace(args, terminal),
        Command::Check(args) => check::check(args, terminal),
        Command::Test(args) => test::test(args, terminal),
        Command::Verify(args) => verify::verify(args, terminal),
        Command::Exercise(args) => exercise::exercise(args, terminal),
        Command::Repl(args) => repl::repl(args, terminal),
        Command::Translate(args) => notation::translate(args, terminal),
        Command::Grammar(args) => notation::grammar(args, terminal),
        Command::Closure(args) => notation::closure(args, terminal),
        Command::Completions(args) => completions(args, terminal),
    };
    ExitCode::from(result.unwrap_or_else(|failure| terminal.fail(failure)) as u8)
}

fn completions(args: &CompletionsArgs, terminal: Terminal) -> CommandResult {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "gier", &mut script);
    let mut out = args.to.open(terminal, [])?;
    out.write_all(&script)?;
    out.finish(Exit::Done)
}

impl Terminal {
    fn new(ascii: bool, color: ColorChoice) -> Terminal {
        let columns = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let appearance = |found: anstream::ColorChoice, size: Option<(Width, Height)>| Appearance {
            ascii,
            color: color == ColorChoice::Always
                || color == ColorChoice::Auto && found != anstream::ColorChoice::Never,
            width: columns
                .or(size.map(|(width, _)| width.0.into()))
                .unwrap_or(Appearance::PLAIN.width)
                .clamp(20, 1000),
        };
        Terminal {
            results: appearance(
                anstream::AutoStream::choice(&io::stdout()),
                terminal_size_of(io::stdout()),
            ),
            messages: appearance(
                anstream::AutoStream::choice(&io::stderr()),
                terminal_size_of(io::stderr()),
            ),
            color,
        }
    }

    /// Whether results and messages both go to a terminal, where they must be kept apart.
    fn shares_screen(&self) -> bool {
        io::stdout().is_terminal() && io::stderr().is_terminal()
    }

    /// Writes to standard error. A failure is ignored, because there is nowhere left to report it.
    fn say(&self, text: &str) {
        let _ = anstream::AutoStream::always(io::stderr()).write_all(text.as_bytes());
    }

    fn warn(&self, message: &str) {
        let yellow = anstyle::AnsiColor::Yellow.on_default().bold();
        self.say_titled(yellow, "warning", message);
    }

    fn say_titled(&self, style: anstyle::Style, title: &str, message: &str) {
        let title = self.messages.paint(style, title);
        self.say(&format!("{title}: {}\n", self.messages.spell(message)));
    }

    /// Reports a failure and returns its exit. A closed pipe is not reported, and counts as
    /// success.
    fn fail(&self, failure: Failure) -> Exit {
        if matches!(&failure, Failure::Write(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return Exit::Done;
        }

        let red = anstyle::AnsiColor::BrightRed.on_default().bold();
        self.say_titled(red, "error", &failure.message());
        Exit::Usage
    }

    /// Shows diagnostics on standard error, and returns the worst exit among them.
    fn report<'d>(
        &self,
        source: &Source,
        diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
    ) -> Exit {
        let show = |diagnostic: &Diagnostic| {
            let reworded = diagnostic.reworded(wording::as_flags);
            self.say(&present::diagnostic::render(&reworded, source, self.messages));
            exit_for(diagnostic)
        };
        diagnostics.into_iter().map(show).max().unwrap_or(Exit::Done)
    }
}

fn exit_for(diagnostic: &Diagnostic) -> Exit {
    match diagnostic.code {
        _ if !diagnostic.is_error() => Exit::Done,
        Code::BadSetting => Exit::Usage,
        _ => Exit::Faulty,
    }
}
