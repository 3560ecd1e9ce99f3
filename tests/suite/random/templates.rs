//! Random programs whose operands have side effects. The two engines must agree on them, and every
//! spelling of one must give the same Polish string.

use gier_algol::{Machine, Options, RunOptions};
use proptest::prelude::*;

use super::Dice;
use crate::support::{polish, run_with, seeded, watched_and_not};

/// Every symbol has a blank on each side, so that it can be respelt.
const DECLARATIONS: &str = "integer i , j , k ; real x , y ; Boolean p ;
    integer array a [ -2 : 9 ] ; array b [ 0 : 3 , 0 : 3 ] ; Boolean array c [ 0 : 3 ] ;
    array d [ 0 : 3 , -1 : 1 , 0 : 3 ] , g [ 0 : 1 , 0 : 3 , 1 : 1 , 0 : 3 ] ;
    integer procedure keep ( n , m ) ; value n ; integer n , m ;
      begin own integer array o [ 0 : n ] ; keep := o [ 0 ] := o [ n ] + m ; o [ n ] := n end ;
    real procedure item ( v , n ) ; array v ; integer n ; item := v [ n ] ;
    real procedure join ( f , u , w ) ; real procedure f ; real u , w ; join := f ( u , w ) + f ( 1 , u ) ;
    integer procedure bump ; begin i := i + 1 ; x := x - 0.5 ; p := ¬ p ; bump := i end ;
    integer procedure low ( n ) ; value n ; integer n ; low := iabs ( n - n ÷ 4 × 4 ) ;
    real procedure put ( v , e ) ; real v , e ; put := v := e ;
    integer procedure twice ( e ) ; integer e ; twice := e + e ;
    real procedure apply ( f , e ) ; real procedure f ; real e ; apply := f ( e ) ;
    real procedure mix ( u , w ) ; mix := if u < w then u × w - 1 else - u + entier ( w ) ;
    procedure give ( v , e ) ; v := e ;
    procedure both ( u , v , e ) ; u := v := e ;
    integer procedure halve ( n ) ; halve := ( n + 1 ) ÷ 2 ;
    real procedure pick ( q , u , w ) ; pick := mix ( if q then 1 else u , w ↑ j ) ;
    real procedure through ( f , v , n ) ; through := f ( v [ n ] + n ) ;
    procedure sweep ( v , from , by ) ; for v := from step by until 3 do outreal ( 1 , v / 2 ) ;";

/// The grammar. In a rule, `I`, `R` and `B` are expressions, `V` is a variable, and `S` a
/// statement. The first rules of each kind hold no others.
const RULES: &[(&str, usize, &[&str])] = &[
    (
        "I",
        8,
        &[
            "( j + 536870913 )",
            "i",
            "j",
            "k",
            "1",
            "2",
            "bump",
            "a [ k ]",
            "( I + I )",
            "( I - I )",
            "( I × I )",
            "( I ÷ 3 )",
            "( - I )",
            "( I ↑ 2 )",
            "a [ low ( I ) ]",
            "twice ( N )",
            "entier ( R )",
            "( if B then I else I )",
            "( j + bump )",
            "halve ( I )",
            "keep ( low ( I ) , I )",
        ],
    ),
    (
        "R",
        6,
        &[
            "0.1",
            "x",
            "y",
            "0.5",
            "1.5₁₀1",
            "b [ 1 , k ]",
            "( R + N )",
            "( N - R )",
            "( R × N )",
            "( N / 4 )",
            "( N - abs ( x ) )",
            "b [ low ( N ) , low ( I ) ]",
            "put ( V , N )",
            "apply ( low , N )",
            "apply ( abs , N )",
            "mix ( N , N )",
            "join ( mix , N , N )",
            "item ( a , I )",
            "( maxint / maxreal + epsilon )",
            "join ( keep , k , N )",
            "d [ k , 1 , low ( I ) ]",
            "g [ 1 , low ( N ) , 1 , k ]",
            "pick ( B , N , N )",
            "through ( halve , a , low ( I ) )",
            "through ( entier , a , low ( I ) / 2 )",
            "( 0.5 × 2 ↑ ( I - 2 ) )",
            "( if B then N else R )",
        ],
    ),
    ("N", 0, &["I", "R"]),
    (
        "B",
        4,
        &[
            "p",
            "true",
            "c [ 1 ]",
            "( i < j )",
            "( N < N )",
            "( N ≥ N )",
            "( I = I )",
            "( N ≠ N )",
            "( N ≤ N )",
            "( N > N )",
            "( ¬ B )",
            "( B ∧ B )",
            "( B ∨ B )",
            "( B ⊃ B )",
            "( B ≡ B )",
        ],
    ),
    (
        "V",
        4,
        &[
            "i",
            "j",
            "x",
            "y",
            "a [ low ( I ) ]",
            "b [ low ( I ) , 2 ]",
            "d [ low ( I ) , 1 , k ]",
            "g [ 1 , k , 1 , low ( I ) ]",
        ],
    ),
    (
        "S",
        3,
        &[
            "bump",
            "k := low ( k + 1 )",
            "outreal ( 1 , x )",
            "V := N",
            "give ( V , N )",
            "give ( p , B )",
            "both ( V , V , N )",
            "sweep ( V , N , 1 + low ( I ) )",
            "j := a [ low ( I ) ] := N",
            "c [ low ( I ) ] := p := B",
            "outreal ( 1 , N )",
            "begin S ; S ; S end",
            "if B then begin S end else S",
            "if B then go to done",
            "begin switch s := out ; for k := 0 , 1 do begin switch t := on , s [ 1 ] ; if B then go to t [ k + 1 ] ; S ; on : end ; out : end",
            "begin switch s := one , if B then two else done ; go to s [ low ( I ) ] ; one : S ; two : end",
            "begin switch s := out ; begin array t [ 0 : k ] ; go to s [ low ( I ) ] ; S end ; out : end",
            "for V := N step 1 until 3 do S",
            "for k := 3 step - 1 until 0 do S",
            "for V := N step N until N do S",
            "for V := N , 2 step 2 until 5 , N while B ∧ bump < 9 do S",
            "begin integer j ; array b [ 0 : 3 , 0 : 3 + low ( i ) ] ; S ; S end",
            "begin procedure q ( i , y ) ; value i ; integer i ; real y ; begin procedure r ; S ; r ; S end ; q ( N , V ) end",
        ],
    ),
];

fn expand(dice: &mut Dice, kind: &str, depth: usize, out: &mut Vec<&'static str>) {
    let &(_, simple, rules) = RULES.iter().find(|rule| rule.0 == kind).unwrap();
    let rule = dice.pick(if depth == 0 && simple > 0 { &rules[..simple] } else { rules });
    for word in rule.split(' ') {
        match RULES.iter().any(|rule| rule.0 == word) {
            true => expand(dice, word, depth.saturating_sub(usize::from(simple > 0)), out),
            false => out.push(word),
        }
    }
}

pub fn symbols(dice: &mut Dice) -> Vec<&'static str> {
    let mut out = vec!["begin"];
    out.extend(DECLARATIONS.split_whitespace());
    for _ in 0..4 {
        expand(dice, "S", 4, &mut out);
        out.push(";");
    }
    out.extend(
        "done : outreal ( 1 , i + 3 × j + 5 × k + 7 × x + 11 × y + a [ 1 ] + b [ 1 , 2 ] ) end"
            .split(' '),
    );
    out
}

const KEYWORDS: &str = "begin end if then else for step until while do go to integer real Boolean array procedure value true own switch";

const OTHER_SPELLINGS: &[(&str, &[&str])] = &[
    ("↑", &["^", "**", "'power'"]),
    ("×", &["*", "·", "⨯"]),
    ("÷", &["%", "//", "div", "'/'"]),
    ("-", &["−", "–"]),
    ("¬", &["!", "~", "not"]),
    ("∧", &["&", "&&", "/\\", "and"]),
    ("∨", &["|", "||", "\\/", "or"]),
    ("⊃", &["->", "=>", "impl", "implies"]),
    ("≡", &["==", "equiv"]),
    ("≤", &["<=", "'notgreater'"]),
    ("≥", &[">=", "'notless'"]),
    ("≠", &["!=", "<>", "\\=", "^=", "¬=", "'notequal'"]),
    ("[", &["(/"]),
    ("]", &["/)"]),
    ("1.5₁₀1", &["1.5⏨1", "1.5#1", "1.5@+1", "1.5'10'1", "1.5e1", "1 . 5 0E1"]),
];

fn respelt(symbols: &[&'static str], dice: &mut Dice) -> String {
    let style = dice.below(7);
    let keyword = |word: &str| match style {
        0 => word.into(),
        1 => word.to_uppercase(),
        2 => format!("'{word}'"),
        3 => format!("'{}'", word.to_uppercase()),
        4 => format!("\"{}\"", word.to_uppercase()),
        5 => word.chars().flat_map(|c| ['_', c]).collect(),
        _ => word.chars().flat_map(|c| [c, '\u{332}']).collect::<String>(),
    };
    let mut text = String::new();
    for &symbol in symbols {
        let others = OTHER_SPELLINGS.iter().find(|row| row.0 == symbol);
        let symbol = others.map_or(symbol, |row| dice.pick(row.1));
        let is_word = others.is_some() && symbol.starts_with(char::is_alphabetic)
            || KEYWORDS.split(' ').any(|word| word == symbol);
        text += &if is_word { keyword(symbol) } else { symbol.into() };
        text += dice.pick(&[" ", " ", "\t", "\n", "\r\n", "\u{A0}"]);
        if symbol == ";" && dice.below(8) == 7 {
            text += &(keyword("comment") + " a (comment ; ");
        }
    }
    text
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn both_engines_agree(choices in Dice::strategy(400)) {
        let text = symbols(&mut Dice::new(choices)).join(" ");
        for options in [Machine::Modern, Machine::Gier].map(|machine| Options::new().machine(machine)) {
            let (output, error) = run_with(&text, &options, RunOptions::new().max_steps(50_000), "");
            prop_assert!(error.is_some() || !output.is_empty());
            watched_and_not(&text, &options, RunOptions::new().max_steps(20_000));
        }
    }

    #[test]
    fn every_spelling_gives_the_same_polish_string(choices in Dice::strategy(200), style in Dice::strategy(3000)) {
        let symbols = symbols(&mut Dice::new(choices));
        prop_assert_eq!(polish(&respelt(&symbols, &mut Dice::new(style))), polish(&symbols.join(" ")));
    }
}
