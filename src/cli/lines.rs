//! Reads the REPL's lines from a line editor, from a terminal that cannot show an editor, or from a
//! pipe. A running program reads from the same place, so that nothing typed ahead is lost.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use super::pipe::Pipe;
use crate::source::Source;

/// The longest line, and the longest entry, in bytes.
pub(super) const LONGEST_ENTRY: usize = 16 << 20;

/// On a terminal with no editor, lines that arrive within this time of each other count as one
/// paste.
const PASTE_PAUSE: Duration = Duration::from_millis(20);

/// Ctrl-C sets this flag.
pub(super) static INTERRUPT: AtomicBool = AtomicBool::new(false);

pub(super) enum Line {
    Text(String),
    /// A line that could not be decoded. The string says why.
    Unreadable(String),
    Cancel,
    End,
}

pub(super) enum Device {
    Editor(Box<DefaultEditor>),
    /// A terminal with no editor. A thread reads the lines, so that Ctrl-C can end the wait for a
    /// line. The second field holds a line that has been received ahead of its turn.
    Terminal(Receiver<io::Result<Line>>, Option<io::Result<Line>>),
    Pipe(Pipe),
}

pub(super) struct Lines {
    pub device: Device,
    /// The lines of a paste that are still to come.
    pasted: VecDeque<String>,
    /// The rest of the last line that a running program asked for.
    pub unread: VecDeque<u8>,
}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".gier_history"))
}

/// Returns a line editor, if there is a terminal that can show one. When standard output is
/// redirected, the editor draws on `/dev/tty`.
fn editor() -> Option<DefaultEditor> {
    let is_dumb =
        std::env::var("TERM").is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&&*term));
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    if is_dumb || behavior == Behavior::PreferTerm && File::open("/dev/tty").is_err() {
        return None;
    }
    let mut editor =
        DefaultEditor::with_config(Config::builder().behavior(behavior).build()).ok()?;
    // There is no history the first time.
    let _ = history_file().map(|file| editor.load_history(&file));
    Some(editor)
}

/// Reads the next line of `input`, with no editing.
fn plain_line(input: &mut dyn BufRead) -> io::Result<Line> {
    let mut bytes = Vec::new();
    input.take(LONGEST_ENTRY as u64).read_until(b'\n', &mut bytes)?;
    let length = bytes.len();
    let line = Source::decode("<repl>", bytes);
    match line.unreadable() {
        Some(trouble) => Ok(Line::Unreadable(trouble.message().into())),
        None if length == LONGEST_ENTRY => Err(io::Error::other("it is longer than 16 MiB")),
        None if length == 0 => Ok(Line::End),
        None => Ok(Line::Text(line.text().trim_end_matches('\n').into())),
    }
}

impl Lines {
    pub fn new() -> Lines {
        let device = if !io::stdin().is_terminal() {
            Device::Pipe(Pipe::default())
        } else if let Some(editor) = editor() {
            Device::Editor(Box::new(editor))
        } else {
            let (sender, receiver) = mpsc::sync_channel(0);
            std::thread::spawn(
                move || while sender.send(plain_line(&mut io::stdin().lock())).is_ok() {},
            );
            Device::Terminal(receiver, None)
        };
        Lines { device, pasted: VecDeque::new(), unread: VecDeque::new() }
    }

    pub fn is_interactive(&self) -> bool {
        !matches!(self.device, Device::Pipe(_))
    }

    /// Returns the next line of a paste, which the editor has received as one text.
    pub fn next_pasted(&self) -> Option<&str> {
        self.pasted.front().map(String::as_str)
    }

    /// Returns the beginning of the input that has arrived but has not been read. With an editor
    /// the result is empty, since [`Lines::next_pasted`] gives that text.
    pub fn ahead(&mut self) -> io::Result<String> {
        match &mut self.device {
            Device::Editor(_) => Ok(String::new()),
            Device::Pipe(pipe) => pipe.ahead(),
            Device::Terminal(lines, next) => {
                *next = next.take().or_else(|| lines.recv_timeout(PASTE_PAUSE).ok());
                Ok(if let Some(Ok(Line::Text(text))) = next { text.clone() } else { String::new() })
            }
        }
    }

    /// Asks for a line of an entry, and keeps it in the history.
    pub fn entry_line(&mut self, prompt: &str) -> io::Result<Line> {
        if matches!(self.device, Device::Terminal(..)) {
            io::stderr().write_all(prompt.as_bytes())?;
        }
        let line = self.read(prompt)?;
        if let (Device::Editor(editor), Line::Text(text)) = (&mut self.device, &line) {
            // The session goes on even if its history cannot be kept.
            let _ = editor.add_history_entry(text);
            let _ = history_file().map(|file| editor.append_history(&file));
        }
        Ok(line)
    }

    /// Reads the next line. An editor clears the screen's last line, and draws `prompt` there.
    pub fn read(&mut self, prompt: &str) -> io::Result<Line> {
        if let Some(text) = self.pasted.pop_front() {
            return Ok(Line::Text(text));
        }
        match &mut self.device {
            Device::Pipe(pipe) => plain_line(pipe),
            Device::Terminal(lines, next) => loop {
                if let Some(line) = next.take() {
                    break line;
                }
                match lines.recv_timeout(Duration::from_millis(50)) {
                    Ok(line) => break line,
                    Err(RecvTimeoutError::Disconnected) => break Ok(Line::End),
                    Err(_) if INTERRUPT.swap(false, Ordering::Relaxed) => break Ok(Line::Cancel),
                    Err(_) => {}
                }
            },
            Device::Editor(editor) => match editor.readline(prompt) {
                Ok(text) => {
                    self.pasted = text.lines().map(String::from).collect();
                    Ok(Line::Text(self.pasted.pop_front().unwrap_or_default()))
                }
                Err(ReadlineError::Interrupted) => Ok(Line::Cancel),
                Err(ReadlineError::Eof) => Ok(Line::End),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    Ok(Line::Unreadable("the terminal sent a byte that is not UTF-8".into()))
                }
                Err(error) => Err(io::Error::other(error)),
            },
        }
    }
}
