//! `gier repl`

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::args::ReplArgs;
use super::output::Output;
use super::{Ending, Exit, Failure, Terminal};
use crate::driver::listing;
use crate::driver::session::{Session, SessionEntry};
use crate::driver::trace::TraceOptions;
use crate::source::{Pos, Source, nearest};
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

Ctrl-C stops a run, or drops an unfinished entry.
";

const COMMANDS: [&str; 5] = ["polish", "trace", "code", "help", "quit"];

static INTERRUPT: AtomicBool = AtomicBool::new(false);

enum Line {
    Text(String),
    Cancel,
    End,
}

/// Where lines come from: an editor on a terminal, and otherwise plain standard input.
struct Lines(Option<DefaultEditor>);

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".gier_history"))
}

impl Lines {
    fn new() -> Lines {
        let mut editor = io::stdin().is_terminal().then(DefaultEditor::new).and_then(Result::ok);
        if let (Some(editor), Some(file)) = (&mut editor, history_file()) {
            // There is no history the first time.
            let _ = editor.load_history(&file);
        }
        Lines(editor)
    }

    fn read(&mut self, continues: bool) -> Result<Line, Failure> {
        let unreadable =
            |error: &dyn std::fmt::Display| Failure::Usage(format!("cannot read a line: {error}"));
        let Some(editor) = &mut self.0 else {
            let mut bytes = Vec::new();
            io::stdin().lock().read_until(b'\n', &mut bytes).map_err(|error| unreadable(&error))?;
            let (is_end, line) = (bytes.is_empty(), Source::decode("<repl>", bytes));
            return match line.diagnostics().into_sorted().iter().find(|trouble| trouble.is_error())
            {
                Some(trouble) => Err(unreadable(&trouble.message())),
                None if is_end => Ok(Line::End),
                None => Ok(Line::Text(line.text().trim_end_matches('\n').into())),
            };
        };
        match editor.readline(if continues { "  ... " } else { "gier> " }) {
            Ok(text) => {
                // The session goes on even if its history cannot be kept.
                let _ = editor.add_history_entry(&text);
                let _ = history_file().map(|file| editor.append_history(&file));
                Ok(Line::Text(text))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancel),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(unreadable(&error)),
        }
    }
}

struct Repl {
    terminal: Terminal,
    out: Output,
    session: Session,
    run: RunOptions,
    last: Option<SessionEntry>,
    failed: bool,
}

pub(super) fn repl(args: &ReplArgs, terminal: Terminal) -> Ending {
    let mut reader = Lines::new();
    let run = args.limits.over(RunOptions::new());
    let mut session = Session::new(Options::new().machine(args.numbers.machine()));
    if reader.0.is_some() {
        terminal.say(&format!(
            "gier {}. Type :help for help, and Ctrl-D to leave.\n",
            env!("CARGO_PKG_VERSION")
        ));
        let handled = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
        if handled.is_ok() {
            session.interrupt = Some(&|| INTERRUPT.load(Ordering::Relaxed));
        }
    }
    let mut this = Repl {
        terminal,
        out: Output::standard(terminal.results),
        session,
        run,
        last: None,
        failed: false,
    };
    let mut pending = String::new();
    loop {
        match reader.read(!pending.is_empty())? {
            Line::Text(line) => match line
                .trim()
                .strip_prefix(':')
                .filter(|rest| !rest.starts_with(['=', '(', ' ']))
            {
                Some("quit" | "q" | "exit") => break,
                Some(command) => this.command(command)?,
                None => {
                    pending += &(line + "\n");
                    if this.submit(&pending, true)? {
                        pending.clear();
                    }
                }
            },
            Line::Cancel => pending.clear(),
            Line::End => break,
        }
        this.out.flush()?;
    }
    this.submit(&pending, false)?;
    Ok(if this.failed && reader.0.is_none() { Exit::Faulty } else { Exit::Done })
}

impl Repl {
    /// Runs an entry, unless it is unfinished and `may_wait`. The result is whether it is dealt with.
    fn submit(&mut self, text: &str, may_wait: bool) -> Result<bool, Failure> {
        let entry = self.session.entry(text);
        let compiled = entry.compile();
        if compiled.is_unfinished && may_wait {
            return Ok(false);
        }
        let refusal = compiled.missing_values();
        if self.terminal.report(&entry.source, compiled.diagnostics.iter().chain(&refusal))
            != Exit::Done
        {
            self.failed = true;
            self.session.pass_over(text);
        } else {
            INTERRUPT.store(false, Ordering::Relaxed);
            let (mid_line, error) = self.session.run(
                &entry,
                &compiled,
                &self.run,
                &mut io::stdin().lock(),
                &mut self.out,
            );
            self.out.error.take().map_or(Ok(()), Err)?;
            self.out.write_all(if mid_line { b"\n" } else { b"" })?;
            self.out.flush()?;
            self.failed |= self.terminal.report(&entry.source, error.as_deref()) != Exit::Done;
        }
        if !compiled.polish.items.iter().all(|item| item.first < entry.start) {
            self.last = Some(entry);
        }
        Ok(true)
    }

    fn command(&mut self, line: &str) -> Result<(), Failure> {
        let (name, text) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let given = (!text.trim().is_empty()).then(|| self.session.entry(text.trim()));
        self.session.pass_over(line);
        let entry = match (name, given.as_ref().or(self.last.as_ref())) {
            ("help" | "h" | "?", _) => return Ok(self.out.write_all(HELP.as_bytes())?),
            ("polish" | "trace" | "code", Some(entry)) => entry,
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
        let (compiled, appearance) = (entry.compile(), self.out.appearance);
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
