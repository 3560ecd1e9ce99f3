//! Algol's expressions and assignments as a table of untyped operators.
//!
//! The syntax pass checks the infix text, and the priorities come from pass 6. As in Nummi's work,
//! `,` makes a list and `ap` applies a function to a list, so `f(a, b)` is `f a b , ap`. `sub` does
//! the same for an array and its subscripts.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::doubts::clash;
use super::infix::{Reader, Trie};
use super::operator::{Bracketing, Operator, OperatorId};
use super::polish::{self, Ending, PolishWord};
use super::print::{Brackets, TreePrinter};
use super::tree::{Forest, Label, NodeId};
use super::{Fixity, Read, Target};
use crate::arithmetic::{Binary, Function, Machine};
use crate::diagnose::{self, Repairs, habits};
use crate::pass6::priority_on;
use crate::scan::{BRACES, Dialect, PostfixText, PostfixWord, SourceKind, scan_polish};
use crate::source::{Code, Diagnostic};
use crate::syntax::{self, Settings, Symbol};
use crate::tables::{ConstantId, Pools};

const LIST: OperatorId = 0;
const ASSIGN: OperatorId = 1;
const APPLY: OperatorId = 2;
const SUBSCRIPT: OperatorId = 3;

/// Returns a machine's operators and their trie. They are built only once, because each line of
/// input may be translated as a separate source.
pub(super) fn table(machine: Machine) -> (&'static [Operator], &'static Trie<'static>) {
    static OPERATORS: LazyLock<[Vec<Operator>; 2]> =
        LazyLock::new(|| [Machine::Modern, Machine::Gier].map(operators));
    static TRIES: LazyLock<[Trie; 2]> =
        LazyLock::new(|| OPERATORS.each_ref().map(|all| Trie::new(all)));
    (&OPERATORS[machine as usize], &TRIES[machine as usize])
}

fn operators(machine: Machine) -> Vec<Operator> {
    let operator = |name: &str, pattern: &str, priority: i64, bracketing| Operator {
        bracketing,
        ..Operator::new(name, pattern, Some(priority))
    };
    let priority = |symbol| i64::from(priority_on(machine, symbol));
    let tightest = priority(Symbol::Binary(Binary::Power)) + 1;
    let mut all = vec![
        operator(",", "_, _", priority(Symbol::Open), Bracketing::Bare),
        operator(":=", "_ := _", priority(Symbol::Assign), Bracketing::Assignment),
        operator("ap", "_(_)", tightest, Bracketing::Bare),
        operator("sub", "_[_]", tightest, Bracketing::Bare),
        operator(
            "if",
            "if _ then _ else _",
            priority(Symbol::Else { of_expression: true }),
            Bracketing::Conditional,
        ),
        operator(
            "neg",
            "-_",
            priority(Symbol::Negative),
            Bracketing::NotAfter(priority(Symbol::Binary(Binary::Add))),
        ),
        operator("¬", "¬_", priority(Symbol::Not), Bracketing::NotAfter(priority(Symbol::Not))),
    ];
    all.extend(Binary::ALL.map(|op| {
        let bracketing = if op.is_relation() { Bracketing::NoChain } else { Bracketing::Usual };
        operator(
            op.symbol(),
            &format!("_ {} _", in_infix(op)),
            priority(Symbol::Binary(op)),
            bracketing,
        )
    }));
    all.extend(
        Function::ALL
            .map(|f| operator(f.name(), &format!("{}(_)", f.name()), tightest, Bracketing::Bare)),
    );
    all
}

/// Returns an operator's spelling in infix. A bare `mod` would be read as a name, so it is `'mod'`.
fn in_infix(op: Binary) -> Cow<'static, str> {
    if op.is_word() { format!("'{}'", op.symbol()).into() } else { op.symbol().into() }
}

pub(super) fn translate(
    text: &str,
    machine: Machine,
    from: Fixity,
    to: Target,
    warnings: &mut Vec<Diagnostic>,
) -> Read<String> {
    let (operators, _) = table(machine);
    let find =
        |name: &str| operators.iter().position(|operator| operator.name.eq_ignore_ascii_case(name));
    // The scanner has already told the operators `mod` and `shift` from variables of those names,
    // so a name is never one of these operators.
    let find_reserved = |name: &str| find(name).filter(|_| Binary::named(name).is_none());
    let forest = if from == Fixity::Infix {
        read_infix(text, machine, warnings)?
    } else {
        let arity_of = |name: &str| find_reserved(name).map(|id| operators[id].arity());
        let PostfixText { lines, pools, diagnostics, hints, .. } =
            scan_polish(text, from == Fixity::Prefix, machine, &arity_of);
        if diagnostics.has_errors() {
            return Err(diagnostics.into_sorted());
        }
        warnings.extend(diagnostics.into_sorted());
        let mut words = Vec::new();
        for line in lines {
            for (word, span) in line.words {
                let mut names = untyped(word, &text[span.range()], &pools);
                if from == Fixity::Prefix {
                    names.reverse();
                }
                let is_name = matches!(word, PostfixWord::Name(_));
                let word = |name: String| {
                    let operator = if is_name { find_reserved(&name) } else { find(&name) };
                    operator.map_or(PolishWord::Operand(name), PolishWord::Operator)
                };
                words.extend(names.into_iter().map(|name| (word(name), span, Ending::Nothing)));
            }
            if let Some((.., ending)) = words.last_mut() {
                *ending = Ending::Line;
            }
        }
        polish::read(words, operators, from).map_err(|error| vec![hints.apply(*error)])?
    };
    check(&forest, operators)?;
    // A variable named `mod` is read back correctly, unless the same text also uses `mod` or
    // `shift` as an operator.
    let mut used = (0..forest.nodes.len()).filter_map(|node| forest.operator(node));
    let has_word_operator = used.any(|id| Binary::named(&operators[id].name).is_some());
    let is_operator = |operand: &str| {
        let found = if has_word_operator { find(operand) } else { find_reserved(operand) };
        operand == "round" || found.is_some()
    };
    warnings.extend(clash(&forest, to, is_operator));
    Ok(TreePrinter { forest: &forest, operators }.print(to, Brackets::Needed))
}

/// Returns the operands and untyped operators that a word stands for, in postfix order.
fn untyped(word: PostfixWord, written: &str, pools: &Pools) -> Vec<String> {
    let name = match word {
        PostfixWord::Constant(id) => {
            let text = pools.constants.get(id).to_string();
            return match text.strip_prefix('-') {
                Some(unsigned) => vec![unsigned.into(), "neg".into()],
                None => vec![text],
            };
        }
        PostfixWord::Round | PostfixWord::Float { .. } => return Vec::new(),
        PostfixWord::Name(name) => pools.names.text(name),
        PostfixWord::String | PostfixWord::Standard(_) => written,
        PostfixWord::Binary(op, _) => op.symbol(),
        PostfixWord::Power { .. } => Binary::Power.symbol(),
        PostfixWord::Function(f) => f.name(),
        PostfixWord::Negate(_) => "neg",
        PostfixWord::Not => "¬",
        PostfixWord::Assign => ":=",
        PostfixWord::Comma => ",",
        PostfixWord::If => "if",
    };
    vec![name.into()]
}

/// Returns a string constant as one word, with octal escapes for spaces and special characters.
fn quoted(pools: &Pools, constant: ConstantId) -> String {
    let escaped = |byte: u8| {
        if byte.is_ascii_graphic() && !b"\"\\#".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    };
    let string = pools.string_at(pools.constants.get(constant).word);
    format!("\"{}\"", string.bytes().map(escaped).collect::<String>())
}

fn read_infix(text: &str, machine: Machine, warnings: &mut Vec<Diagnostic>) -> Read<Forest> {
    let parse = |text: &str| {
        let dialect = Dialect::given(text, SourceKind::ExpressionFile);
        syntax::parse(text, dialect, Settings { machine, ..Settings::default() })
    };
    let mut parsed = parse(text);
    if parsed.diagnostics.has_errors() {
        let check = |text: &str| parse(text).diagnostics.into_sorted();
        let errors = parsed.diagnostics.into_sorted();
        return Err(diagnose::explained(text, errors, Repairs::Keywords(0), &check));
    }
    let dialect = Dialect::given(text, SourceKind::ExpressionFile);
    parsed.diagnostics.extend(habits::warnings(text, dialect, &parsed, &[]));
    warnings.extend(parsed.diagnostics.into_sorted());
    let is_parameter = |index: usize| {
        let [before, after] =
            [index.wrapping_sub(1), index + 1].map(|at| parsed.symbols.get(at).map(|it| it.symbol));
        matches!(
            (before, after),
            (Some(Symbol::OpenCall | Symbol::Comma), Some(Symbol::Comma | Symbol::Close))
        )
    };
    let (_, trie) = table(machine);
    let pools = &parsed.tables.pools;
    let mut reader = Reader::new(trie);
    let mut closers = Vec::new();
    for (index, placed) in parsed.symbols.iter().enumerate() {
        let span = parsed.tables.span(placed.at);
        if matches!(placed.symbol, Symbol::Open | Symbol::OpenCall) {
            closers.push(")");
        }
        if placed.symbol == Symbol::OpenIndex {
            closers.push("]");
        }
        match placed.symbol {
            Symbol::Identifier(name) | Symbol::ProcedureIdentifier(name) => {
                let name = pools.names.text(name);
                let next = parsed.symbols.get(index + 1);
                let is_called = next.is_some_and(|next| next.symbol == Symbol::OpenCall);
                let is_meant = |f: &Function| is_called && f.name().eq_ignore_ascii_case(name);
                match Function::ALL.into_iter().find(is_meant) {
                    Some(f) => reader.word(f.name(), span),
                    None => reader.operand(name, span),
                }
            }
            Symbol::Integer(id) | Symbol::Real(id) => {
                reader.operand(&pools.constants.get(id).to_string(), span)
            }
            Symbol::String(_) if text[span.range()].starts_with('{') && !is_parameter(index) => {
                Err(vec![
                    Diagnostic::error(Code::OperandType, span, "a string cannot be an operand")
                        .hint(BRACES),
                ])
            }
            Symbol::String(id) => reader.operand(&quoted(pools, id), span),
            Symbol::Logical(value) => reader.operand(&value.to_string(), span),
            Symbol::Positive => Ok(()),
            Symbol::Open => reader.open(span),
            Symbol::Close => reader.word(closers.pop().unwrap_or(")"), span),
            Symbol::Finish { .. } => reader.end(span),
            Symbol::Binary(op) => reader.word(&in_infix(op), span),
            Symbol::Negative
            | Symbol::Not
            | Symbol::OpenCall
            | Symbol::OpenIndex
            | Symbol::Comma
            | Symbol::If
            | Symbol::Then
            | Symbol::Else { of_expression: true }
            | Symbol::Assign => reader.word(placed.symbol.spelling(), span),
            _ => {
                let message = "only expressions and assignments can be translated";
                let hint = "`gier compile --emit polish` takes statements and declarations too";
                Err(vec![Diagnostic::error(Code::NotTranslatable, span, message).hint(hint)])
            }
        }?;
    }
    Ok(reader.into_forest())
}

/// Rejects the trees that are not Algol. For example, a list may appear only in a call or a
/// subscript.
fn check(forest: &Forest, operators: &[Operator]) -> Read<()> {
    let is_name = |node: NodeId| {
        let Label::Operand(text) = &forest.nodes[node].label else { return false };
        let is_logical = matches!(&**text, "true" | "false");
        text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_logical
    };
    let places = (0..forest.nodes.len()).flat_map(|node| {
        let children = forest.children(node).iter().enumerate();
        children.map(move |(place, &child)| (forest.operator(node), place, child))
    });
    for (parent, place, child) in places.chain(forest.roots.iter().map(|&root| (None, 0, root))) {
        let why = match (parent, place, forest.operator(child)) {
            (Some(APPLY | SUBSCRIPT), 0, _) if !is_name(child) => {
                "the first operand of `ap` and of `sub` must be a name"
            }
            (Some(ASSIGN), 0, own) if own != Some(SUBSCRIPT) && !is_name(child) => {
                "the first operand of `:=` must be a variable"
            }
            (Some(APPLY | SUBSCRIPT), 1, Some(LIST))
            | (Some(LIST), 0, Some(LIST))
            | (None | Some(ASSIGN), _, Some(ASSIGN)) => continue,
            (Some(parent), _, Some(LIST))
                if operators[parent].arity() == 1
                    && operators[parent].bracketing == Bracketing::Bare =>
            {
                "a standard function takes one parameter"
            }
            (_, _, Some(LIST)) => {
                "a list can only be the second operand of `ap` or `sub`, or the first of another `,`"
            }
            (_, _, Some(ASSIGN)) => "an assignment cannot be an operand",
            _ => continue,
        };
        let error = Diagnostic::error(Code::NotTranslatable, forest.nodes[child].span, why);
        return Err(vec![
            error.hint("in postfix, `f(a, b)` is `f a b , ap`, and `x := a[i]` is `x a i sub :=`"),
        ]);
    }
    Ok(())
}
