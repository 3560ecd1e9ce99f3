//! The stable code of each kind of diagnostic. `docs/diagnostics.md` has a line for each.

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($variant,)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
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
    LargeConstant "large-constant",
    OpenString "open-string",
    OpenComment "open-comment",
    MisplacedComment "misplaced-comment",
    Title "title",
    SwallowedStatement "swallowed-statement",
    // The order of symbols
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
    BadSetting "bad-setting",
    // The run
    Overflow "overflow",
    ZeroDivide "zero-divide",
    Domain "domain",
    Index "index",
    NotAssignable "not-assignable",
    JumpIntoFor "jump-into-for",
    Input "input",
    Output "output",
    Channel "channel",
    Fault "fault",
    MemoryLimit "memory-limit",
    StepLimit "step-limit",
    Interrupted "interrupted",
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::Code;

    /// These cannot be shown by a small file. A test makes each of them happen.
    const WITH_NO_FILE: [Code; 5] =
        [Code::TooLarge, Code::TooDeep, Code::TooMany, Code::Output, Code::Interrupted];

    #[test]
    fn each_code_has_a_line_in_the_manual_and_a_snapshot() {
        let manual = include_str!("../../docs/diagnostics.md");
        let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        assert_eq!(
            rows.collect::<Vec<_>>(),
            Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>()
        );
        for code in Code::ALL {
            let folder = if WITH_NO_FILE.contains(code) { "made" } else { "errors" };
            let snapshot =
                format!("{}/snapshots/{folder}__{}.snap", env!("CARGO_MANIFEST_DIR"), code.name());
            let text = std::fs::read_to_string(Path::new(&snapshot)).expect(&snapshot);
            assert!(text.contains(&format!("[{}]", code.name())), "{snapshot}");
        }
    }
}
