//! Ways to run gier that the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gier_algol::{Diagnostic, Engine, Options, RunOptions, Severity, Source, Stage, TraceOptions};
use proptest::test_runner::{Config, RngSeed};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file below a folder of the project, as a path from the root with `/` in it.
pub fn files(folder: &str) -> Vec<String> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(root().join(folder)).unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_string_lossy());
        if root().join(&path).is_dir() { found.extend(files(&path)) } else { found.push(path) }
    }
    found.sort();
    found
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// The same cases on every run, unless `PROPTEST_RNG_SEED` and `PROPTEST_CASES` ask for others.
pub fn seeded(cases: u32) -> Config {
    let asked = Config::default();
    let rng_seed =
        if asked.rng_seed == RngSeed::Random { RngSeed::Fixed(1962) } else { asked.rng_seed };
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { asked.cases } else { cases };
    Config { cases, rng_seed, failure_persistence: None, ..asked }
}

/// What a run printed, and the error that ended it.
pub type Ran = (String, Option<Diagnostic>);

/// Runs on both engines, which must agree unless the steps run out.
pub fn run_with(text: &str, options: &Options, limits: RunOptions, input: &str) -> Ran {
    let source = Source::new("test", text);
    let program =
        gier_algol::compile(&source, options).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let [machine, polish] = [Engine::Machine, Engine::Polish].map(|engine| {
        let mut output = Vec::new();
        let error = program.run(&limits.engine(engine), &mut input.as_bytes(), &mut output).err();
        (String::from_utf8(output).unwrap(), error)
    });
    if [&machine, &polish]
        .iter()
        .all(|(_, error)| error.as_ref().is_none_or(|error| error.code() != "step-limit"))
    {
        assert_eq!(machine, polish, "the engines disagree on\n{text}");
    }
    machine
}

/// Runs on the machine order by order, in a trace, and then as threaded code. Both must print the same, and
/// end with the same error, which is the result.
pub fn watched_and_not(text: &str, options: &Options, limits: RunOptions) -> Option<Diagnostic> {
    let (source, wanted) = (
        Source::new("test", text),
        TraceOptions::new()
            .stages(&[Stage::Machine])
            .run(RunOptions::new().max_steps(u64::MAX))
            .run(limits),
    );
    let (mut traced, mut printed) = (String::new(), Vec::new());
    let found = gier_algol::trace(&source, options, &wanted, &mut std::io::empty(), |step| {
        traced += &step.run().unwrap().printed;
        std::ops::ControlFlow::Continue(())
    });
    let error = gier_algol::compile(&source, options)
        .unwrap()
        .run(&limits, &mut std::io::empty(), &mut printed)
        .err();
    assert_eq!(
        (traced.as_bytes(), found.iter().find(|it| it.severity() == Severity::Error)),
        (&printed[..], error.as_ref()),
        "{text}"
    );
    error
}

pub fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The output of a run that must succeed, with single blanks between its words.
pub fn output_with(text: &str, options: &Options, input: &str) -> String {
    let (output, error) = run_with(text, options, RunOptions::new(), input);
    assert_eq!(error, None, "{text}");
    words(&output)
}

#[track_caller]
pub fn prints(text: &str, expected: &str) {
    assert_eq!(output_with(text, &Options::new(), ""), expected, "{text}");
}

/// A run that must end in an error with this code, whose text holds `piece`.
#[track_caller]
pub fn fails(text: &str, code: &str, piece: &str) {
    let error =
        run_with(text, &Options::new(), RunOptions::new().max_memory(1 << 20), "").1.expect(text);
    let shown = error.render(&Source::new("test", text));
    assert!(error.code() == code && shown.contains(piece), "{shown}");
}

pub fn polish(text: &str) -> String {
    let source = Source::new("test", text);
    gier_algol::compile(&source, &Options::new())
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
        .polish()
        .trim_end()
        .into()
}

/// The errors of a source, each as `code@line:column`.
pub fn errors(text: &str) -> Vec<String> {
    let source = Source::new("test", text);
    let found = gier_algol::check(&source, &Options::new());
    let describe = |error: &Diagnostic| {
        let at = source.locate(error);
        format!("{}@{}:{}", error.code(), at.line, at.column)
    };
    found.iter().filter(|it| it.severity() == Severity::Error).map(describe).collect()
}

pub struct Done {
    pub exit: i32,
    pub out: String,
    pub err: String,
}

pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gier"));
    command
        .current_dir(folder)
        .env_remove("COLUMNS")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn gier_in(folder: &Path, args: &[&str], input: &str) -> Done {
    let mut child = command(folder).args(args).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_string());
    // A command that ends early need not read its input.
    let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()).is_ok());
    let done = child.wait_with_output().unwrap();
    writer.join().unwrap();
    done.into()
}

impl From<std::process::Output> for Done {
    fn from(done: std::process::Output) -> Done {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let exit = done.status.code().expect("no signal ends gier");
        Done { exit, out: text(done.stdout), err: text(done.stderr) }
    }
}

/// Runs the command in the project's root. The arguments are split as a shell would.
pub fn gier(line: &str, input: &str) -> Done {
    let args = shlex::split(line).unwrap();
    gier_in(root(), &args.iter().map(String::as_str).collect::<Vec<_>>(), input)
}

/// The output of a command that must succeed.
#[track_caller]
pub fn ok(line: &str, input: &str) -> String {
    let done = gier(line, input);
    assert_eq!(done.exit, 0, "gier {line}\n{}", done.err);
    done.out
}

/// A folder of files that vanishes with the test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a line of the shell, in which `gier` is the binary under test.
    pub fn shell(&self, line: &str) -> Done {
        let script = format!("gier() {{ \"$0\" \"$@\"; }}; {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_gier")]).current_dir(self.0.path());
        Done::from(shell.stdin(Stdio::null()).output().unwrap())
    }

    pub fn gier(&self, line: &str) -> Done {
        gier_in(self.0.path(), &line.split(' ').collect::<Vec<_>>(), "")
    }
}

pub fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}
