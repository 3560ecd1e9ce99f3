//! `gier repl` on a pseudo-terminal, with its editor and on a terminal that can have none.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::Folder;

/// Holds a conversation on each kind of terminal. `rest` follows the command, for the shell.
fn converse(rest: &str, talk: impl Fn(&mut PtySession, &Folder)) {
    for term in ["xterm", "dumb"] {
        let folder = Folder::with(&[]);
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec \"$0\" repl {rest}"), env!("CARGO_BIN_EXE_gier")]);
        shell.current_dir(folder.path("")).env("HOME", folder.path("")).env("TERM", term);
        let mut repl = spawn_command(shell, Some(60_000)).unwrap();
        repl.exp_string("gier> ").unwrap();
        talk(&mut repl, &folder);
    }
}

fn say(repl: &mut PtySession, text: &str, answer: &str) {
    repl.send(text).unwrap();
    repl.flush().unwrap();
    repl.exp_string(answer).unwrap();
}

#[test]
fn lines_typed_ahead_are_all_taken() {
    converse("", |repl, _| {
        say(repl, "integer n\nininteger(0, n)\n21\nn := 2 × n\nn × 100\n", "4200")
    });
}

#[test]
fn prompts_stay_out_of_a_redirected_output() {
    converse("> out", |repl, folder| {
        repl.send_line("6 ×\n7\nquit").unwrap();
        repl.exp_eof().unwrap();
        assert_eq!(folder.read("out"), "42\n");
    });
}

#[test]
fn ctrl_c_stops_a_run_and_a_wait_for_input() {
    converse("", |repl, _| {
        say(repl, "integer n; outinteger(1, 6 × 7); ininteger(0, n)\n", "42 ");
        repl.send_control('c').unwrap();
        repl.exp_string("interrupted").unwrap();
        say(repl, "l: outinteger(1, 7 × 8); go to l\n", "56 ");
        repl.send_control('c').unwrap();
        repl.exp_string("interrupted").unwrap();
        say(repl, "n + 9 × 9\n", "81");
    });
}

#[test]
fn a_byte_that_is_not_utf8_does_not_end_the_session() {
    converse("", |repl, _| {
        use std::io::Write;
        repl.process().get_file_handle().unwrap().write_all(b"1 + \xFF\n").unwrap();
        repl.exp_string("error").unwrap();
        say(repl, "6 × 7\n", "42");
    });
}

#[test]
fn endless_input_is_refused() {
    let done = Folder::with(&[]).shell("gier repl < /dev/zero");
    assert!(done.exit == 2 && done.err.contains("binary"), "{}", done.err);
    let done = Folder::with(&[]).shell("tr '\\0' a < /dev/zero | gier repl");
    assert!(done.exit == 2 && done.err.contains("16 MiB"), "{}", done.err);
}

#[test]
fn messages_are_wrapped_to_the_width_of_standard_error() {
    let mut shell = Command::new("sh");
    let line = "stty rows 24 cols 48; \"$0\" run -e 'begin string s; end' >/dev/null";
    shell.args(["-c", line, env!("CARGO_BIN_EXE_gier")]).env_remove("COLUMNS").env("NO_COLOR", "1");
    let shown = spawn_command(shell, Some(60_000)).unwrap().exp_eof().unwrap();
    assert!(
        shown.contains("hint") && shown.lines().skip(1).all(|line| line.chars().count() <= 49),
        "{shown}"
    );
}

#[test]
fn a_pasted_else_finds_its_if() {
    let paste = "integer n\nif false then n := 1\nelse n := 6\nn × 700";
    // Only the first terminal has an editor, which asks for pastes to be bracketed.
    let forms =
        std::cell::RefCell::new(vec![format!("{paste}\n"), format!("\x1b[200~{paste}\x1b[201~\n")]);
    converse("", |repl, _| {
        say(repl, &forms.borrow_mut().pop().unwrap(), "4200");
    });
}

#[test]
fn tests_have_a_progress_bar_on_a_terminal_alone() {
    let folder = Folder::with(&[("a.alg", "1"), ("b.alg", "2")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_gier"));
    command.args(["test", "--bless", "."]).current_dir(folder.path("")).env("TERM", "xterm");
    let screen = spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap();
    assert!(screen.contains("] 0/2"), "{screen}");
    assert_eq!(folder.gier("test .").err, "");
}
