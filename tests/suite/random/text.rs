//! Random text, random bytes and damaged programs. Each is run or refused, and none panics.

use gier_algol::{Engine, Options, RunOptions, Source};
use proptest::prelude::*;

use super::{Dice, templates};
use crate::support::seeded;

const PIECES: &str = "begin end if then else for step until while do goto comment own integer real Boolean array switch \
    procedure label string value true a b f sqrt outreal 1 2.5 1e 0 + - × / ÷ ↑ < = ¬ ∧ ( ) ( ) [ ] , , : ; ; ; := := \n \n \
    \" ' # _ ‘ ’ | 'begin' _b_e_g_i_n _e_n_d 'case' 'of' |< |> #061 \u{332} div é .";

fn is_run_or_refused(bytes: Vec<u8>) {
    let source = Source::decode("test", bytes);
    for options in [Options::new(), Options::new().postfix()] {
        let diagnostics = match gier_algol::compile(&source, &options) {
            Ok(program) => {
                assert!(program.orders().contains("zq"));
                let limits = RunOptions::new().max_steps(5000).max_memory(1 << 20);
                let run = |engine| {
                    program.run(&limits.engine(engine), &mut &b"1 2"[..], &mut Vec::new()).err()
                };
                [Engine::Machine, Engine::Polish].into_iter().filter_map(run).collect()
            }
            Err(error) => error.diagnostics().to_vec(),
        };
        for diagnostic in diagnostics {
            assert!(diagnostic.render(&source).contains("┌─ test:"), "{diagnostic}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn random_bytes(bytes in proptest::collection::vec(any::<u8>(), 0..40)) {
        is_run_or_refused(bytes);
    }

    #[test]
    fn random_symbols(choices in proptest::collection::vec((0..1000usize, any::<bool>()), 0..30)) {
        let pieces: Vec<_> = PIECES.split(' ').collect();
        let words = choices.iter().flat_map(|&(choice, apart)| [pieces[choice % pieces.len()], if apart { " " } else { "" }]);
        is_run_or_refused(words.collect::<String>().into());
    }

    #[test]
    fn damaged_programs(choices in Dice::strategy(100), harm in Dice::strategy(12)) {
        let (mut symbols, mut dice) = (templates::symbols(&mut Dice::new(choices)), Dice::new(harm));
        for _ in 0..3 {
            let (at, other) = (dice.below(symbols.len()), dice.pick(&PIECES.split(' ').collect::<Vec<_>>()));
            match dice.below(3) {
                0 => drop(symbols.remove(at)),
                1 => symbols.insert(at, other),
                _ => symbols[at] = other,
            }
        }
        is_run_or_refused(symbols.join(" ").into());
    }
}
