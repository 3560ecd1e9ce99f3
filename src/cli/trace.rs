//! `gier trace`

use std::io::{self, Write};
use std::ops::Range;

use super::args::{LayoutName, Notation, StageName, TraceArgs, TraceFormat, Types};
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::driver::trace::{DEFAULT_STEPS, TraceOptions, Tracer};
use crate::notation::Translated;
use crate::source::{Pos, Source};
use crate::step::{Stage, View};
use crate::trace::{self, Format, Json, Markdown, Orientation, Page, Text, Textbook};

/// What a trace leaves once its steps are written, such as its diagnostics.
enum Traced<'s> {
    Algol(Box<Tracer<'s>>),
    Translation(Translated),
}

pub(super) fn trace(args: &TraceArgs, terminal: Terminal) -> CommandResult {
    let source = args.input.read()?;
    let options = args.reading.options("".as_ref())?;
    let wanted = TraceOptions {
        stages: stages(args)?.into(),
        view: View {
            plain: args.plain,
            mirrored_types: args.types == Types::Stack,
            frames: args.frames,
            depth: args.depth.unwrap_or(usize::MAX),
            ..View::WHOLE
        },
        part: args.lines.map_or(Ok(0..Pos::MAX), |lines| part(&source, lines))?,
        into_libraries: args.into_libraries,
        run: args.limits.over(TraceOptions::new().run),
        ..TraceOptions::new().wording(super::wording::as_flags)
    };
    let table = match &args.operators {
        Some(path) => match terminal.table(&files::read_table(path)?) {
            None => return Ok(Exit::Faulty),
            table => table,
        },
        None => None,
    };
    let mut out =
        args.to.open(terminal, [&args.input.path, &args.operators].into_iter().flatten())?;
    let appearance = out.appearance;
    let go_through = |format: &mut dyn Format| match &table {
        Some(table) => {
            let (translated, written) = trace::write_translation(&source, table, &wanted, format);
            (Traced::Translation(translated), written)
        }
        None => {
            let (tracer, written) =
                trace::write(&source, &options, wanted.clone(), &mut io::stdin().lock(), format);
            (Traced::Algol(Box::new(tracer)), written)
        }
    };
    let layout =
        if args.layout == LayoutName::Columns { Orientation::Columns } else { Orientation::Rows };
    let (traced, written) = match args.format {
        format @ (TraceFormat::Text | TraceFormat::Markdown)
            if args.layout == LayoutName::Textbook =>
        {
            go_through(&mut Textbook::new(&mut out, appearance, format == TraceFormat::Markdown))
        }
        TraceFormat::Text => go_through(&mut Text::new(&mut out, &source, appearance, layout)),
        TraceFormat::Markdown => {
            go_through(&mut Markdown::new(&mut out, &source, appearance, layout))
        }
        TraceFormat::Json => go_through(&mut Json::new(&mut out, &source, appearance)),
        TraceFormat::Html => {
            // With `--max-steps`, the page keeps one step more than the limit, so that the run ends
            // with its error and is not cut before it.
            let most = args.limits.max_steps.map_or(0, |steps| steps.saturating_add(1));
            let mut page = Page::new(most.max(DEFAULT_STEPS), appearance);
            let (traced, _) = go_through(&mut page);
            let data = match &traced {
                Traced::Algol(tracer) => page.data(tracer, args.plain),
                Traced::Translation(translated) => page.translation_data(&source, translated),
            };
            (traced, Page::write(&mut out, &data))
        }
    };
    // Even if the reader has closed the pipe, the errors of the source are still reported.
    out.outlives_reader = true;
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        return Err(error.into());
    }
    out.flush()?;
    let (diagnostics, has_failed) = match traced {
        Traced::Algol(tracer) => {
            (tracer.diagnostics(), tracer.fault.is_some_and(|it| it.is_error()))
        }
        Traced::Translation(translated) => (translated.diagnostics, false),
    };
    if terminal.shares_screen() && !diagnostics.is_empty() {
        terminal.say("\n");
    }
    let exit = terminal.report(&source, &diagnostics);
    out.finish(if has_failed { Exit::RunFailed } else { exit })
}

/// Returns the stages to trace, or an error if the flags contradict each other.
fn stages(args: &TraceArgs) -> Result<&'static [Stage], Failure> {
    let refuse =
        |message: &str, hint: &str| Err(Failure::Usage(format!("{message}\n  = hint: {hint}")));
    let is_listing = args.reading.from == Notation::Code;
    let is_polish = matches!(args.reading.from, Notation::Postfix | Notation::Prefix);
    let is_textbook = args.layout == LayoutName::Textbook
        && matches!(args.format, TraceFormat::Text | TraceFormat::Markdown);
    let default = match args.format {
        TraceFormat::Html => StageName::All,
        _ if is_listing => StageName::Machine,
        _ if is_polish => StageName::Eval,
        _ => StageName::Pass6,
    };
    let stage = args.stage.unwrap_or(default);
    match stage {
        _ if args.operators.is_some()
            && (is_polish || is_listing || !matches!(stage, StageName::Pass6 | StageName::All)) =>
        {
            refuse(
                "with a table of operators, only the step from infix to postfix can be traced",
                "leave out `--stage` and `--from`, or else `--operators`",
            )
        }
        StageName::Pass6 | StageName::Pass7 | StageName::Eval if is_listing => {
            refuse("a listing has only the machine's stage", "leave out `--stage`")
        }
        _ if is_listing && is_textbook => {
            refuse("the textbook's table cannot show a listing", "leave out `--layout`")
        }
        StageName::Pass6 if is_polish => refuse(
            "a Polish string has no pass 6 to go through",
            "try `--stage eval` or `--stage pass7`",
        ),
        StageName::Pass7 | StageName::Machine if is_textbook => refuse(
            "the textbook's table shows only pass 6 and the evaluation",
            "leave out `--layout`",
        ),
        StageName::All if is_textbook => Ok(&[Stage::Pass6, Stage::Eval]),
        StageName::All => Ok(&Stage::ALL),
        one => Ok(std::slice::from_ref(&Stage::ALL[one as usize])),
    }
}

/// Returns the range of the source from line `first` to line `last`, both included.
fn part(source: &Source, (first, last): (usize, usize)) -> Result<Range<Pos>, Failure> {
    let text = source.text();
    let starts = || {
        std::iter::once(0)
            .chain(text.match_indices('\n').map(|(at, _)| at + 1))
            .filter(|&at| at < text.len())
    };
    let Some(start) = starts().nth(first - 1) else {
        return Err(Failure::Usage(format!(
            "`--lines` begins at {first}, but the source ends at line {}",
            starts().count()
        )));
    };
    Ok(start as Pos..starts().nth(last).map_or(Pos::MAX, |end| end as Pos))
}
