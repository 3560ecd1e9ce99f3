//! The differences between the two compilers that gier simulates: the design in Naur's note of
//! 1962, and GIER Algol 4 as it shipped. The passes and the postfix reader consult this table
//! instead of testing for a machine. Each field describes GIER Algol 4, and is false for the 1962
//! design.

use super::Machine;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Compiler {
    /// A sign has the priority of `+`, instead of the priority of `×`.
    pub sign_is_weak: bool,
    /// Every conversion is a symbol: `float` for the top operand, and `float2` for the one below it.
    pub conversions_are_symbols: bool,
    /// The first operand of `/` and `↑` is made real at once, so a power is always real.
    pub floats_first_operand: bool,
    /// `p ⊃ q` is compiled as `¬p ∨ q`.
    pub rewrites_implication: bool,
    /// The table of priorities in a trace shows `mod` and `shift`.
    pub shows_own_operators: bool,
    /// The step of a `for` element is evaluated once in each round, and kept in a variable.
    pub keeps_step: bool,
    /// A jump may enter a `for` body. The run fails only if it reaches the body's end with no loop under way.
    pub lets_jumps_enter_loops: bool,
    /// Operands that wait for a conditional expression are saved at its `if`, instead of at its
    /// `then`.
    pub saves_at_if: bool,
    /// If neither operand of `+` or of a real `×` is in the accumulator, the right operand is
    /// loaded.
    pub loads_right_operand: bool,
    /// Constant folding applies only to real `+ - × /`, signs and rounding.
    pub folds_only_reals: bool,
    /// Relations, signs, `abs`, `entier` and `:=` have the orders of `pass7/gier4.rs`.
    pub has_own_orders: bool,
}

impl Machine {
    #[rustfmt::skip]
    pub(crate) const fn compiler(self) -> Compiler {
        let is_gier4 = matches!(self, Machine::Gier);
        Compiler {
            sign_is_weak:            is_gier4,
            conversions_are_symbols: is_gier4,
            floats_first_operand:    is_gier4,
            rewrites_implication:    is_gier4,
            shows_own_operators:     is_gier4,
            keeps_step:              is_gier4,
            lets_jumps_enter_loops:  is_gier4,
            saves_at_if:             is_gier4,
            loads_right_operand:     is_gier4,
            folds_only_reals:        is_gier4,
            has_own_orders:          is_gier4,
        }
    }
}
