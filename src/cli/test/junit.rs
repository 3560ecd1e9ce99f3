//! The results of `gier test` as JUnit's XML: a suite for each source, and a case for each input.

use std::io::{self, Write};
use std::path::{Component, Path};
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::outcome::{Outcome, Tested};
use crate::cli::files;
use crate::present::Appearance;

type Xml<'a> = Writer<&'a mut dyn Write>;

pub(super) fn write(out: &mut dyn Write, all: &[Tested], appearance: Appearance) -> io::Result<()> {
    // XML cannot hold most control characters, or U+FFFE and U+FFFF.
    let legal = |text: &str| {
        appearance.spell(&text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")).into_owned()
    };
    let case = |xml: &mut Xml, file: &str, class: &str, outcome: &Outcome| {
        let name =
            outcome.case.as_ref().map_or(file.into(), |case| format!("{file} on {}", legal(case)));
        let element = xml.create_element("testcase").with_attributes([
            ("name", &*name),
            ("classname", class),
            ("file", file),
            ("time", &seconds(outcome.time)),
        ]);
        if !outcome.verdict.is_failure() {
            return element.write_empty().map(drop);
        }
        let details = legal(&[&*outcome.excerpt, &outcome.difference].concat());
        let failure = |xml: &mut Xml| {
            let element =
                xml.create_element("failure").with_attribute(("message", &*legal(&outcome.remark)));
            element.write_text_content(BytesText::new(&details)).map(drop)
        };
        element.write_inner_content(failure).map(drop)
    };
    let suite = |xml: &mut Xml, tested: &Tested| {
        let file = legal(&files::name(&tested.path));
        let class = legal(&class_name(&tested.path));
        let cases =
            |xml: &mut Xml| tested.outcomes.iter().try_for_each(|it| case(xml, &file, &class, it));
        group(xml, "testsuite", &file, std::slice::from_ref(tested), cases)
    };
    let mut xml = Writer::new_with_indent(out, ' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut xml, "testsuites", "gier", all, |xml| all.iter().try_for_each(|it| suite(xml, it)))?;
    writeln!(xml.into_inner())
}

/// Returns the `classname` of a source: `tests.sum_alg` for `./tests/sum.alg`. Jenkins takes all
/// before the last point for a package, so only folders are followed by points.
fn class_name(path: &Path) -> String {
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    let names: Vec<_> = names.map(|name| files::name(name.as_ref()).replace('.', "_")).collect();
    names.join(".")
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// Writes an element whose attributes sum up the tests, the failures and the time in it.
fn group(
    xml: &mut Xml,
    tag: &str,
    name: &str,
    tested: &[Tested],
    contents: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let outcomes = || tested.iter().flat_map(|it| &it.outcomes);
    let tests = outcomes().count().to_string();
    let failures = outcomes().filter(|it| it.verdict.is_failure()).count().to_string();
    let time = seconds(outcomes().map(|it| it.time).sum());
    let attributes = [
        ("name", name),
        ("tests", &tests),
        ("failures", &failures),
        ("errors", "0"),
        ("time", &time),
    ];
    xml.create_element(tag).with_attributes(attributes).write_inner_content(contents).map(drop)
}
