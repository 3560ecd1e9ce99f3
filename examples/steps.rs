//! Prints the steps of pass 6 on the last example of Naur's note, through the library alone.
//!
//! `cargo run --no-default-features --example steps`

use std::io;
use std::ops::ControlFlow;

use gier_algol::{Options, Source, Stage, Step, TraceOptions, trace};

fn spaced(members: &[impl ToString]) -> String {
    members.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

fn main() {
    let source = Source::new("naur", "integer i, j, k, n, m; real a; ((i + a)↑(j + k × n↑m))");
    let wanted = TraceOptions::new().stages(&[Stage::Pass6]);
    println!("input  {:38}  {:8}  output", "operator stack", "types");
    let diagnostics = trace(&source, &Options::new(), &wanted, &mut io::empty(), |step| {
        if let Step::Pass6(step) = step {
            let (operators, types) = (spaced(&step.operators.members), spaced(&step.types.members));
            println!("{:5}  {operators:38}  {types:8}  {}", step.symbol, spaced(&step.output));
        }
        ControlFlow::Continue(())
    });
    for diagnostic in diagnostics {
        eprint!("{}", diagnostic.render(&source));
    }
}
