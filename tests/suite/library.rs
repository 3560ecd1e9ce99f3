//! The library's steps, its diagnostics, and the way to stop a run.

use std::cell::Cell;
use std::io;
use std::ops::ControlFlow;

use gier_algol::step::{Datum, Type};
use gier_algol::{Engine, Options, RunOptions, Source, Stage, Step, TraceOptions};

fn steps(text: &str, wanted: TraceOptions) -> Vec<Step> {
    let mut steps = Vec::new();
    gier_algol::trace(
        &Source::new("test", text),
        &Options::new(),
        &wanted,
        &mut io::empty(),
        |step| {
            steps.push(step);
            ControlFlow::Continue(())
        },
    );
    steps
}

#[test]
fn a_step_of_pass_6_holds_priorities_and_types() {
    let steps = steps("integer i; real a; i + a × 2", TraceOptions::new().stages(&[Stage::Pass6]));
    let Step::Pass6(times) = &steps[3] else { panic!("{steps:?}") };
    let waiting =
        times.operators.members.iter().map(|it| (it.symbol, it.priority, it.first_operand));
    assert_eq!(
        waiting.collect::<Vec<_>>(),
        [("+", 9, Some(Type::Integer)), ("×", 10, Some(Type::Real))]
    );
    assert_eq!((steps[3].at(), steps[3].symbol()), (25, "×"));
}

#[test]
fn both_runs_hold_values_and_not_text() {
    let steps = steps("real x; x := 3; x/8", TraceOptions::new());
    let held = steps.iter().filter_map(|step| match step {
        Step::Eval(step) if step.symbol == "/" => Some(&step.stack.members[0].value),
        Step::Machine(step) if step.order == "dkf 8.0" => Some(&step.accumulator),
        _ => None,
    });
    assert_eq!(held.collect::<Vec<_>>(), [&Datum::Real(0.375); 2]);
}

#[test]
fn a_caller_can_break_off_an_endless_trace() {
    let source = Source::new("test", "again: go to again");
    let wanted = TraceOptions::new().stages(&[Stage::Eval, Stage::Machine]).run(RunOptions::new());
    let mut count = 0;
    let found = gier_algol::trace(&source, &Options::new(), &wanted, &mut io::empty(), |_| {
        count += 1;
        if count < 50 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!((count, found), (50, Vec::new()));
}

#[test]
fn a_diagnostic_has_its_ranges_labels_and_hints() {
    let source = Source::new("test", "Boolean flag;\n1 + flag");
    let error = &gier_algol::check(&source, &Options::new())[0];
    let labels: Vec<_> = error.labels().collect();
    assert_eq!(labels, [(18..22, "this is a Boolean"), (8..12, "declared as a Boolean variable")]);
    assert_eq!((error.range(), error.hints().count(), error.notes().count()), (18..22, 1, 0));
    assert_eq!((source.position(18).line, source.position(18).column), (2, 5));
}

#[test]
fn a_run_can_be_stopped() {
    let source = Source::new("<repl>", "again: go to again");
    let program = gier_algol::compile(&source, &Options::new()).unwrap();
    for engine in [Engine::Machine, Engine::Polish] {
        let asked = Cell::new(0);
        let stop = || asked.replace(asked.get() + 1) == 3;
        let options = RunOptions::new().engine(engine);
        let error =
            program.run_until(&options, &mut io::empty(), &mut io::sink(), &stop).unwrap_err();
        assert_eq!((error.code(), asked.get()), ("interrupted", 4));
    }
    let error = program.run_until(&RunOptions::new(), &mut io::empty(), &mut io::sink(), &|| true);
    crate::snapshots::compare("made/interrupted", &error.unwrap_err().render(&source));
}

#[test]
fn a_trace_keeps_its_limit_on_steps_when_it_gets_one_on_memory() {
    let source = Source::new("test", "begin l: go to l end");
    let wanted = gier_algol::TraceOptions::new()
        .stages(&[gier_algol::Stage::Machine])
        .run(RunOptions::new().max_memory(1 << 20));
    let mut steps = 0;
    let found = gier_algol::trace(&source, &Options::new(), &wanted, &mut std::io::empty(), |_| {
        steps += 1;
        if steps < 200_000 {
            std::ops::ControlFlow::Continue(())
        } else {
            std::ops::ControlFlow::Break(())
        }
    });
    assert_eq!(found[0].code(), "step-limit");
}

#[test]
fn no_message_of_the_library_names_a_flag() {
    for path in crate::support::files("algol/errors").iter().filter(|path| path.ends_with(".alg")) {
        let source =
            Source::decode("test", std::fs::read(crate::support::root().join(path)).unwrap());
        let limits = RunOptions::new().max_steps(100_000).max_memory(1 << 16);
        let mut found = gier_algol::check(&source, &Options::new());
        if let Ok(program) = gier_algol::compile(&source, &Options::new()) {
            found.extend(program.run_reporting(
                &limits,
                &mut std::io::empty(),
                &mut Vec::new(),
                &|| false,
            ));
        }
        assert!(found.iter().flat_map(|it| it.hints()).all(|hint| !hint.contains("`--")), "{path}");
    }
}

#[test]
fn a_table_of_operators_translates_and_traces() {
    use gier_algol::{Fixity, OperatorTable};
    let table = OperatorTable::textbook();
    let translate = |text, from, to| table.translate(&Source::new("test", text), from, to);
    assert_eq!(
        translate("a+b*c^d^e", Fixity::Infix, Fixity::Prefix).unwrap().text,
        "+ a * b ^ c ^ d e\n"
    );
    assert_eq!(
        translate("a b + c *", Fixity::Postfix, Fixity::Infix).unwrap().text,
        "(a + b) * c\n"
    );
    let error = translate("a + (b", Fixity::Infix, Fixity::Postfix).unwrap_err();
    assert_eq!(error.diagnostics()[0].range(), 4..5);

    let mut output = Vec::new();
    let found = table.trace(&Source::new("test", "a-b-c"), &TraceOptions::new(), |step| {
        let Step::Translation(step) = step else { panic!("{step:?}") };
        output.extend(step.output);
        ControlFlow::Continue(())
    });
    assert!(found.is_empty());
    assert_eq!(output, ["a", "b", "-", "c", "-"]);
    assert!(OperatorTable::parse(&Source::new("table", "plus _ + _ priority x")).is_err());
}
