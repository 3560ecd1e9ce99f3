//! What the random programs must reach. The interpreter notes each of these as it runs into it.

macro_rules! features {
    ($($feature:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Feature {
            $($feature),*
        }

        pub const FEATURES: &[Feature] = &[$(Feature::$feature),*];
    };
}

features! {
    NestedThreeDeep CallOfItself CallOfEnclosing VariableOneLevelOut VariableTwoLevelsOut NameReused

    IntegerByValue RealByValue BooleanByValue ArrayByValue LabelByValue
    IntegerByName RealByName BooleanByName ArrayByName LabelByName SwitchByName StringByName
    FunctionByName ProcedureByName
    UnspecifiedInteger UnspecifiedReal UnspecifiedBoolean UnspecifiedArray UnspecifiedLabel
    UnspecifiedSwitch UnspecifiedString UnspecifiedFunction UnspecifiedProcedure
    UnspecifiedElementAsActual UnspecifiedElementAsBranch
    HandedOnTwice ArrayOfOtherType ElementAssignedByName StandardAsActual
    RoundedOnTheWay UnspecifiedBesideRealBranch UnspecifiedAmongLeftParts NumericLabelAsBranch

    JumpOutOfCall JumpOutOfThunk JumpIntoBranch JumpBack NumericLabel SwitchOutOfRange
    OwnVariable OwnArray OwnArrayWithNewBounds SeveralLeftParts
    ForStepUp ForStepDown ForWhile ForList ForSubscripted

    ConstantExponent ConstantExponentUnderFunction ConstantActual ConstantSubscript ConstantBranch
    ConstantBound NegativeExponent

    FortyRounds ThousandCallsDeep
}
