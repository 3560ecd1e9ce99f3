//! `gier repl`

use std::io::{self, BufRead, Write};
use std::sync::atomic::Ordering;

use super::args::ReplArgs;
use super::console::{Keyboard, OpenLine, Screen};
use super::lines::{Device, INTERRUPT, LONGEST_ENTRY, Line, Lines};
use super::output::Output;
use super::{CommandResult, Exit, Failure, Terminal};
use crate::driver::compile::Compilation;
use crate::driver::listing;
use crate::driver::session::{Session, SessionEntry};
use crate::driver::trace::TraceOptions;
use crate::scan::{continues_a_statement, line_shape};
use crate::source::{Pos, nearest};
use crate::step::Stage;
use crate::trace::{self, Orientation, Text};
use crate::{Options, RunOptions};

const HELP: &str = "\
Type a declaration, a statement or an expression. An unfinished line continues.

  :polish [TEXT]  the Polish string of TEXT, or of the last entry
  :trace [TEXT]   pass 6 and pass 7, step by step
  :code [TEXT]    the orders
  :help           this text
  :quit           leave, as Ctrl-D does

Ctrl-C stops a run or its wait for input, or drops an unfinished entry.
";

const COMMANDS: [&str; 5] = ["polish", "trace", "code", "help", "quit"];

/// An unfinished entry of at least this many bytes is not compiled again after every line. It is
/// compiled when it has grown by a quarter, or when it looks complete.
const LONG_ENTRY: usize = 2000;

struct Repl {
    terminal: Terminal,
    lines: Lines,
    out: Output,
    session: Session,
    run: RunOptions,
    last: Option<SessionEntry>,
    failed: bool,
}

/// The lines of an entry that is not yet complete.
#[derive(Default)]
struct Unfinished {
    text: String,
    /// How many brackets and blocks seem to be open.
    depth: i32,
    /// The length of the text when it was last compiled.
    compiled: usize,
}

impl Unfinished {
    /// Adds a line. Returns whether the entry should be compiled, to see if it is complete.
    fn add(&mut self, line: &str) -> bool {
        self.text.extend([line, "\n"]);
        let (deeper, goes_on) = line_shape(line);
        self.depth += deeper;
        let has_grown = self.text.len() < LONG_ENTRY || self.text.len() > self.compiled * 5 / 4;
        let is_due = has_grown || self.depth <= 0 && !goes_on;
        if is_due {
            self.compiled = self.text.len();
        }
        is_due
    }
}

/// What has become of an entry.
#[derive(PartialEq)]
enum Outcome {
    Done,
    GoesOn,
    Quit,
}

pub(super) fn repl(args: &ReplArgs, terminal: Terminal) -> CommandResult {
    let lines = Lines::new();
    let out = Output::standard(terminal.results);
    let mut session = Session::new(
        args.libraries.add_to(Options::new().machine(args.numbers.machine()), "".as_ref())?,
    );
    if lines.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        terminal.say(&format!("gier {version}. Type :help for help, and Ctrl-D to leave.\n"));
        if ctrlc::try_set_handler(|| INTERRUPT.store(true, Ordering::Relaxed)).is_ok() {
            session.interrupt = Some(&|| INTERRUPT.swap(false, Ordering::Relaxed));
        }
    }
    let run = args.limits.over(RunOptions::new().clock(super::run::seconds));
    let mut repl = Repl { terminal, lines, out, session, run, last: None, failed: false };
    repl.converse()?;
    Ok(if repl.failed && !repl.lines.is_interactive() { Exit::Faulty } else { Exit::Done })
}

fn unreadable(why: impl std::fmt::Display) -> Failure {
    Failure::Usage(format!("cannot read a line: {why}"))
}

/// Returns the text after the colon, if the line is a command such as `:help`.
fn command_in(line: &str) -> Option<&str> {
    line.trim().strip_prefix(':').filter(|rest| !rest.starts_with(['=', '(', ' ']))
}

impl Repl {
    fn converse(&mut self) -> Result<(), Failure> {
        let mut entry = Unfinished::default();
        loop {
            let prompt = if entry.text.is_empty() { "gier> " } else { "  ... " };
            let outcome = match self.lines.entry_line(prompt).map_err(unreadable)? {
                Line::Text(line) => self.take(&line, &mut entry)?,
                Line::Unreadable(why) if self.lines.is_interactive() => {
                    self.terminal.fail(unreadable(format!("{why}\n  = hint: type the line again")));
                    Outcome::GoesOn
                }
                Line::Unreadable(why) => return Err(unreadable(why)),
                Line::Cancel => Outcome::Done,
                Line::End => Outcome::Quit,
            };
            self.out.flush()?;
            match outcome {
                Outcome::Done => entry = Unfinished::default(),
                Outcome::GoesOn => {}
                Outcome::Quit => return self.submit(&entry.text, false).map(drop),
            }
        }
    }

    fn take(&mut self, line: &str, entry: &mut Unfinished) -> Result<Outcome, Failure> {
        match command_in(line) {
            Some("quit" | "q" | "exit") => Ok(Outcome::Quit),
            Some(command) => self.command(command).map(|()| Outcome::GoesOn),
            None if entry.text.len() > LONGEST_ENTRY => {
                Err(unreadable("the entry is longer than 16 MiB"))
            }
            None if entry.add(line) && !self.goes_on()? => match self.submit(&entry.text, true)? {
                Outcome::Quit => {
                    entry.text.clear();
                    Ok(Outcome::Quit)
                }
                outcome => Ok(outcome),
            },
            None => Ok(Outcome::GoesOn),
        }
    }

    /// Whether more of the entry has already arrived: the rest of a paste, or a line that begins
    /// with `else`.
    fn goes_on(&mut self) -> Result<bool, Failure> {
        Ok(match self.lines.next_pasted() {
            Some(line) => command_in(line).is_none(),
            None => continues_a_statement(&self.lines.ahead().map_err(unreadable)?),
        })
    }

    /// Compiles and runs an entry. If the entry is unfinished and `may_wait` is set, returns
    /// `Outcome::GoesOn` instead.
    fn submit(&mut self, text: &str, may_wait: bool) -> Result<Outcome, Failure> {
        let entry = self.session.entry(text);
        let compiled = entry.compile();
        if compiled.is_unfinished && may_wait {
            return Ok(Outcome::GoesOn);
        }
        let refusal = compiled.missing_values();
        // `quit`, `exit` and `help` work with no colon, unless the text is a valid entry of the
        // session.
        match &*text.trim().trim_end_matches([';', '(', ')']).to_lowercase() {
            _ if refusal.is_none() && !compiled.has_errors() => {}
            "quit" | "exit" => return Ok(Outcome::Quit),
            "help" | "?" => return self.command("help").map(|()| Outcome::Done),
            _ => {}
        }
        if self.terminal.report(&entry.source, compiled.diagnostics.iter().chain(&refusal))
            != Exit::Done
        {
            self.failed = true;
            self.session.pass_over(text);
        } else {
            self.execute(&entry, &compiled)?;
        }
        if !compiled.polish.items.iter().all(|item| item.first < entry.start) {
            self.last = Some(entry);
        }
        Ok(Outcome::Done)
    }

    fn execute(&mut self, entry: &SessionEntry, compiled: &Compilation) -> Result<(), Failure> {
        INTERRUPT.store(false, Ordering::Relaxed);
        let line = OpenLine::default();
        let mut input: Box<dyn BufRead> = match &mut self.lines {
            Lines { device: Device::Pipe(pipe), .. } => Box::new(pipe),
            lines => Box::new(Keyboard(lines, &line)),
        };
        let found = self.session.run(
            entry,
            compiled,
            &self.run,
            &mut input,
            &mut Screen(&mut self.out, &line),
        );
        drop(input);
        if let Some(error) = self.out.error.take() {
            return Err(error.into());
        }
        if !line.borrow().is_empty() {
            self.out.write_all(b"\n")?;
        }
        self.out.flush()?;
        self.failed |= self.terminal.report(&entry.source, &found) != Exit::Done;
        Ok(())
    }

    fn command(&mut self, line: &str) -> Result<(), Failure> {
        let (name, text) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let given = (!text.trim().is_empty()).then(|| self.session.entry(text.trim()));
        self.session.pass_over(line);
        let entry = match (name, given.as_ref().or(self.last.as_ref())) {
            ("help" | "h" | "?", _) => return Ok(self.out.write_all(HELP.as_bytes())?),
            ("polish" | "trace" | "code", Some(entry)) => &self.session.in_full(entry),
            (_, _) => {
                let message = match nearest(name, COMMANDS) {
                    _ if COMMANDS.contains(&name) => {
                        format!("there is no entry to show yet\n  = hint: try `:{name} 1 + 2`")
                    }
                    Some(meant) => {
                        format!("there is no command `:{name}`\n  = hint: did you mean `:{meant}`?")
                    }
                    None => format!(
                        "there is no command `:{name}`\n  = hint: `:help` lists the commands"
                    ),
                };
                self.terminal.fail(Failure::Usage(message));
                self.failed = true;
                return Ok(());
            }
        };
        let compiled = entry.compile();
        let appearance = self.out.appearance;
        match name {
            "trace" => {
                let stages = vec![Stage::Pass6, Stage::Pass7];
                let wanted =
                    TraceOptions { stages, part: entry.start..Pos::MAX, ..TraceOptions::new() };
                let format =
                    &mut Text::new(&mut self.out, &entry.source, appearance, Orientation::Rows);
                trace::write(&entry.source, &entry.options, wanted, &mut io::empty(), format).1?;
            }
            _ if compiled.has_errors() => {}
            "polish" => listing::polish(&mut self.out, &compiled, entry.start, false, appearance)?,
            _ => listing::orders(&mut self.out, &compiled, entry.start, appearance)?,
        }
        self.out.flush()?;
        self.failed |= self.terminal.report(&entry.source, &compiled.diagnostics) != Exit::Done;
        Ok(())
    }
}
