//! What a recorded step says that it has changed must be what has changed.
//!
//! The oracle is the stack of the step before: below the entries that a step says it took, gave or altered,
//! nothing may differ. For a formula, the number of operands of each Polish symbol is a second oracle.

use std::collections::HashMap;

use gier_algol::{Machine, OperatorTable, Options, Source, TraceOptions};
use proptest::prelude::*;
use serde_json::Value;

use super::Dice;
use super::expression::{Tree, VARIABLES};
use crate::support::seeded;

/// A recording, with each stage as a list of steps that hold their values.
struct Recording {
    stages: HashMap<String, Vec<Value>>,
    polish: Vec<Value>,
}

fn unpacked(json: &str) -> Recording {
    let data: Value = serde_json::from_str(json).unwrap();
    let mut values: Vec<Value> = Vec::new();
    for packed in list(&data["shared"]) {
        let value = |number: &Value| values[count(number)].clone();
        values.push(match packed {
            Value::Array(members) => members.iter().map(value).collect(),
            Value::Object(fields) => fields.iter().map(|(key, it)| (key, value(it))).collect(),
            other => other.clone(),
        });
    }
    let stages = list(&data["stages"]).iter().map(|stage| {
        let columns = stage["columns"].as_object().unwrap();
        let step =
            |at| columns.iter().map(|(key, it)| (key, values[count(&it[at])].clone())).collect();
        let steps = (0..list(&columns["at"]).len()).map(step).collect();
        (stage["name"].as_str().unwrap().into(), steps)
    });
    Recording { stages: stages.collect(), polish: list(&data["polish"]).into() }
}

fn record(text: &str, machine: Machine, wanted: &TraceOptions) -> Recording {
    let (source, options) = (Source::new("test", text), Options::new().machine(machine));
    unpacked(&gier_algol::record(&source, &options, wanted, 400, &mut std::io::empty()))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn count(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// Checks one stack through the steps of a stage, and returns how many steps were checked.
fn check_stack(text: &str, steps: &[Value], key: &str) -> usize {
    let change_key = format!("{key}Change");
    let mut checked = 0;
    for pair in steps.windows(2) {
        let (old, new) = (list(&pair[0][key]), list(&pair[1][key]));
        let change = &pair[1][&change_key];
        let symbol = pair[1]["symbol"].as_str().unwrap();
        let is_cut = pair.iter().any(|step| step[&change_key]["omitted"] != 0);
        // A call and a routine each have a stack of their own.
        let is_other_stack = pair[0]["depth"] != pair[1]["depth"]
            || key == "operands"
                && ["thunk(", "procedure(", "switch(", "return"]
                    .iter()
                    .any(|it| symbol.starts_with(it));
        if is_cut || is_other_stack || !pair[1]["error"].is_null() {
            continue;
        }
        let context = format!("{text}\n{key}: {old:?}\n{}", pair[1]);
        let kept = old.len().checked_sub(count(&change["taken"])).expect(&context);
        assert_eq!(kept + count(&change["given"]), new.len(), "{context}");
        for index in 0..kept {
            let is_altered = list(&change["altered"]).contains(&(new.len() - 1 - index).into());
            assert_eq!(old[index] != new[index], is_altered, "entry {index} in {context}");
        }
        checked += 1;
    }
    checked
}

fn check_stacks(text: &str, recording: &Recording) -> usize {
    let stacks =
        [("pass6", "operators"), ("pass6", "types"), ("eval", "stack"), ("pass7", "operands")];
    stacks.iter().map(|(stage, key)| check_stack(text, &recording.stages[*stage], key)).sum()
}

/// After a store, the variable at the home that the step names must have the stored value.
fn check_homes(text: &str, steps: &[Value]) -> usize {
    let mut frames = HashMap::new();
    let mut checked = 0;
    for step in steps {
        frames.extend(list(&step["changedFrames"]).iter().map(|it| (count(&it["number"]), it)));
        let home = &step["storedIn"];
        if home.is_null() {
            continue;
        }
        let variables = list(&frames[&count(&home["frame"])]["variables"]);
        // A frame lists only some of its variables, and an array only its first elements.
        let Some(variable) = variables.iter().find(|it| it["declaration"] == home["declaration"])
        else {
            continue;
        };
        let value = match home["element"].as_u64() {
            Some(element) => &variable["array"]["elements"][element as usize],
            None => &variable["value"],
        };
        assert!(value.is_null() || *value == step["stored"]["value"], "{text}\n{step}\n{variable}");
        checked += 1;
    }
    checked
}

/// The operands at the leaves of a tree, from left to right.
fn leaves(polish: &[Value], root: usize) -> Vec<usize> {
    match list(&polish[root]["operands"]) {
        [] => vec![count(&polish[root]["place"])],
        operands => operands.iter().flat_map(|it| leaves(polish, count(it))).collect(),
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_marks_of_a_formula_are_true(choices in Dice::strategy(200)) {
        let text = format!("{VARIABLES} {}", Tree::random(&mut Dice::new(choices)).text(0));
        for machine in [Machine::Modern, Machine::Gier] {
            let mirrored = record(&text, machine, &TraceOptions::new().type_stack());
            check_stack(&text, &mirrored.stages["pass6"], "types");
            let recording = record(&text, machine, &TraceOptions::new());
            if !recording.stages.contains_key("eval") {
                continue;
            }
            check_stacks(&text, &recording);
            prop_assert!(leaves(&recording.polish, recording.polish.len() - 1).is_sorted(), "{}", text);
            for step in recording.stages["eval"].iter().filter(|it| it["error"].is_null()) {
                let symbol = &recording.polish[count(&step["polishFrom"])];
                // An operator whose result has the text of its operand has still given that result.
                if symbol["plain"] == "+" || symbol["plain"] == "∧" {
                    let change = &step["stackChange"];
                    prop_assert_eq!((count(&change["taken"]), count(&change["given"])), (2, 1));
                }
            }
        }
    }
}

#[test]
fn the_marks_of_a_program_are_true() {
    let (mut stacks, mut homes) = (0, 0);
    for text in super::programs::texts(100) {
        for machine in [Machine::Modern, Machine::Gier] {
            let recording = record(&text, machine, &TraceOptions::new());
            stacks += check_stacks(&text, &recording);
            homes += check_homes(&text, &recording.stages["eval"]);
            homes += check_homes(&text, &recording.stages["machine"]);
        }
    }
    assert!(stacks > 1000 && homes > 100, "{stacks} {homes}");
}

#[test]
fn a_store_names_the_declaration_and_not_an_inner_one_of_the_same_name() {
    let text = "begin integer x; procedure p; x := 1; begin integer x; x := 2; p end end";
    for stage in ["eval", "machine"] {
        let recording = record(text, Machine::Modern, &TraceOptions::new());
        let homes: Vec<_> = recording.stages[stage].iter().map(|it| &it["storedIn"]).collect();
        let homes: Vec<_> = homes.into_iter().filter(|it| !it.is_null()).collect();
        assert!(
            homes.len() == 2 && homes[0]["declaration"] != homes[1]["declaration"],
            "{homes:?}"
        );
    }
}

#[test]
fn the_marks_of_a_translation_are_true() {
    let table = "if if _ then _ else _ priority 1\nwhen if _ then _ priority 1\nadd _ + _ priority 2\nfact _ ! priority 4\nneg - _ priority 3\nsize | _ |";
    let table = OperatorTable::parse(&Source::new("table", table)).unwrap();
    let text = "if a then (b + - c !) else (| d + e |) + f\nif p then q\n";
    let recording = unpacked(&table.record(&Source::new("test", text), &TraceOptions::new()));
    assert!(check_stack(text, &recording.stages["pass6"], "operators") > 25);
}
