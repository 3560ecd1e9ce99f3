//! `gier trace`

use std::io::{self, Write};
use std::ops::Range;

use super::args::{LayoutName, Notation, StageName, TraceArgs, TraceFormat, Types};
use super::{CommandResult, Exit, Failure, Terminal};
use crate::driver::trace::{DEFAULT_STEPS, TraceOptions};
use crate::source::{Pos, Source};
use crate::step::{Stage, View};
use crate::trace::{self, Format, Json, Markdown, Orientation, Page, Text};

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
    let mut out = args.to.open(terminal, &args.input.path)?;
    let appearance = out.appearance;
    let layout =
        if args.layout == LayoutName::Rows { Orientation::Rows } else { Orientation::Columns };
    let traced = |format: &mut dyn Format| {
        trace::write(&source, &options, wanted, &mut io::stdin().lock(), format)
    };
    let (traced, written) = match args.format {
        TraceFormat::Text => traced(&mut Text::new(&mut out, &source, appearance, layout)),
        TraceFormat::Markdown => traced(&mut Markdown::new(&mut out, &source, appearance, layout)),
        TraceFormat::Json => traced(&mut Json::new(&mut out, &source, appearance)),
        TraceFormat::Html => {
            // A limit that the user has set ends a run with its error, so the page cuts after that.
            let most = args.limits.max_steps.map_or(0, |steps| steps.saturating_add(1));
            let mut page = Page::new(most.max(DEFAULT_STEPS), appearance);
            let (traced, _) = traced(&mut page);
            let written = page.write(&mut out, &traced, args.plain);
            (traced, written)
        }
    };
    // Nobody reads the rest, but the errors of the source are still reported.
    out.outlives_reader = true;
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )?;
    out.flush()?;
    let diagnostics = traced.diagnostics();
    if terminal.shares_screen() && !diagnostics.is_empty() {
        terminal.say("\n");
    }
    let exit = terminal.report(&source, &diagnostics);
    out.finish(if traced.fault.is_some_and(|fault| fault.is_error()) {
        Exit::RunFailed
    } else {
        exit
    })
}

fn stages(args: &TraceArgs) -> Result<&'static [Stage], Failure> {
    let is_postfix = args.reading.from == Notation::Postfix;
    let default = match args.format {
        TraceFormat::Html => StageName::All,
        _ if is_postfix => StageName::Eval,
        _ => StageName::Pass6,
    };
    Ok(match args.stage.unwrap_or(default) {
        StageName::Pass6 if is_postfix => {
            let message = "a Polish string has no pass 6 to go through\n  = hint: try `--stage eval` or `--stage pass7`";
            return Err(Failure::Usage(message.into()));
        }
        StageName::All => &Stage::ALL,
        one => std::slice::from_ref(&Stage::ALL[one as usize]),
    })
}

/// The part of the source from one line to another, both included.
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
