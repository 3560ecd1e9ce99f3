//! The stable code of each kind of diagnostic. `docs/diagnostics.md` has a line for each.

macro_rules! codes {
    ($($(#[$only:meta])? $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($(#[$only])? $variant,)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Code] = &[$($(#[$only])? Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $($(#[$only])? Code::$variant => $name,)* }
            }
        }
    };
}

codes! {
    // Bytes and characters
    BinaryFile "binary-file",
    Encoding "encoding",
    TooLarge "too-large",
    UnknownCharacter "unknown-character",
    UnknownKeyword "unknown-keyword",
    BadNumber "bad-number",
    SplitNumber "split-number",
    LargeConstant "large-constant",
    OpenString "open-string",
    OpenComment "open-comment",
    MisplacedComment "misplaced-comment",
    Title "title",
    CardNumbers "card-numbers",
    SwallowedStatement "swallowed-statement",
    LeftOut "left-out",
    BadLayout "bad-layout",
    // The order of symbols
    ForeignOperator "foreign-operator",
    UnusedLabel "unused-label",
    MissingSymbol "missing-symbol",
    MissingOperand "missing-operand",
    MissingOperator "missing-operator",
    MissingSemicolon "missing-semicolon",
    MissingElse "missing-else",
    DecimalComma "decimal-comma",
    NeedsBrackets "needs-brackets",
    ChainedRelation "chained-relation",
    Unclosed "unclosed",
    Unopened "unopened",
    EqualsForAssign "equals-for-assign",
    PolishAsInfix "polish-as-infix",
    NotAVariable "not-a-variable",
    NotAStatement "not-a-statement",
    UnexpectedSymbol "unexpected-symbol",
    LateDeclaration "late-declaration",
    DeclaredTwice "declared-twice",
    BadHeading "bad-heading",
    TooDeep "too-deep",
    TooMany "too-many",
    LeftOver "left-over",
    // Names and types
    Undeclared "undeclared",
    Library "library",
    WrongKind "wrong-kind",
    OperandType "operand-type",
    DoubleEquals "double-equals",
    BranchTypes "branch-types",
    AssignmentType "assignment-type",
    SubscriptCount "subscript-count",
    ParameterCount "parameter-count",
    ParameterType "parameter-type",
    LocalBound "local-bound",
    NoValue "no-value",
    NeverAssigned "never-assigned",
    BadSetting "bad-setting",
    // Listings of orders
    UnknownOrder "unknown-order",
    BadAddress "bad-address",
    NotStored "not-stored",
    NotJudged "not-judged",
    // Other notations
    BadTable "bad-table",
    #[cfg(feature = "cli")]
    BadGrammar "bad-grammar",
    #[cfg(feature = "cli")]
    GrammarLimit "grammar-limit",
    Ambiguous "ambiguous",
    NameClash "name-clash",
    NotTranslatable "not-translatable",
    #[cfg(feature = "cli")]
    ClosureLimit "closure-limit",
    // The run
    Overflow "overflow",
    ZeroDivide "zero-divide",
    Domain "domain",
    Index "index",
    NotAssignable "not-assignable",
    Misuse "misuse",
    JumpIntoFor "jump-into-for",
    Input "input",
    Output "output",
    Channel "channel",
    Fault "fault",
    MemoryLimit "memory-limit",
    StepLimit "step-limit",
    Interrupted "interrupted",
}

impl Code {
    /// Whether the diagnostic is about characters or the order of symbols, and not about their
    /// meaning.
    pub fn is_syntax(self) -> bool {
        (self as usize) < Code::Undeclared as usize
    }
}

#[cfg(test)]
mod tests {
    use std::fs::read_to_string;

    use super::Code;

    #[test]
    fn each_code_has_a_line_in_the_manual_and_a_snapshot() {
        let manual = include_str!("../../docs/diagnostics.md");
        let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        assert_eq!(
            rows.collect::<Vec<_>>(),
            Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>()
        );
        for code in Code::ALL {
            // A code that no Algol file can show has a test that makes it happen.
            let path = |folder| {
                format!("{}/snapshots/{folder}__{}.snap", env!("CARGO_MANIFEST_DIR"), code.name())
            };
            let text = read_to_string(path("errors")).or_else(|_| read_to_string(path("made")));
            assert!(
                text.is_ok_and(|text| text.contains(&format!("[{}]", code.name()))),
                "{code:?}"
            );
        }
    }
}
