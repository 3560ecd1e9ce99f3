//! Every command in the README and in `docs/` must print what is shown below it.

use crate::support::{Folder, files, gier, gier_in, read, root};

/// Whether the lines are those shown, where a line of `…` stands for any number of them.
fn is_shown(printed: &[&str], shown: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["…", rest @ ..] => (0..=printed.len()).any(|skip| is_shown(&printed[skip..], rest)),
        [first, rest @ ..] => printed.first() == Some(first) && is_shown(&printed[1..], rest),
    }
}

fn pages() -> impl Iterator<Item = String> {
    files("docs").into_iter().filter(|path| path.ends_with(".md")).chain(["README.md".into()])
}

#[test]
fn examples_are_real() {
    let mut examples = 0;
    for page in pages() {
        let text = read(&page);
        let blocks =
            text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let line = command
                .strip_prefix("gier ")
                .or(command.strip_prefix("cargo run -- "))
                .expect(command);
            let done = gier(line, "");
            let printed = done.out + &done.err;
            let lines: Vec<_> = printed.trim_end().lines().map(str::trim_end).collect();
            assert!(
                is_shown(&lines, &shown.lines().collect::<Vec<_>>()),
                "{page}: {command}\n{printed}"
            );
            examples += 1;
        }
    }
    assert!(examples > 10);
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let text = read(&page);
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.starts_with("http") && link.contains('.')) {
            assert!(root().join(&page).with_file_name(link).exists(), "{page}: {link}");
        }
    }
}

#[test]
fn the_example_in_each_help_works() {
    let folder = Folder::with(&[
        ("sieve.alg", &read("algol/programs/sieve.alg")),
        ("exercises/one.alg", "6 × 7"),
        ("answer.txt", "a b c * -"),
        ("algol/notations/clock.ops", &read("algol/notations/clock.ops")),
    ]);
    let commands = gier("--help", "").out;
    let names =
        commands.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    for name in
        names.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help")
    {
        let help = gier(&format!("{name} --help"), "").out;
        let example = help.split("Example:\n  gier ").nth(1).expect(name).lines().next().unwrap();
        let args = shlex::split(example.split(" > ").next().unwrap()).unwrap();
        let done =
            gier_in(&folder.path(""), &args.iter().map(String::as_str).collect::<Vec<_>>(), "");
        assert_eq!(done.exit, 0, "{example}\n{}", done.err);
    }
}

#[test]
fn a_module_imports_only_from_those_above_it_in_the_table() {
    let page = read("docs/architecture.md");
    let table = page.split("## Rules").next().unwrap();
    let modules: Vec<_> =
        table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    for path in files("src").iter().filter(|path| path.ends_with(".rs")) {
        let own = path.split(['/', '.']).nth(1).unwrap();
        if ["lib", "main"].contains(&own) {
            continue;
        }
        let above = &modules[..=modules.iter().position(|module| *module == own).expect(own)];
        for rest in read(path)
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .flat_map(|line| line.split("crate::").skip(1))
        {
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(above.contains(&used) || own == "cli", "{path} uses {used}");
        }
    }
}
