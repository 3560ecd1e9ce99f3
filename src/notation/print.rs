//! The printers of the structure tree.

use super::operator::{Bracketing, Operator};
use super::tree::{Forest, NodeId};
use crate::pass6::priority;
use crate::present::Appearance;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) enum Target {
    Infix,
    Bracketed,
    Postfix,
    Prefix,
    Operands,
    Tree,
    /// With `ascii`, the labels are converted to ASCII before they are escaped.
    Dot {
        ascii: bool,
    },
}

/// Beyond this depth, a drawn tree is indented no further, and each node shows its depth instead.
const DEEPEST_INDENT: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brackets {
    /// No brackets are added. This is for grammars, whose brackets are ordinary operators.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Never,
    Needed,
    Always,
    /// Like `Always`, with spaces between all words.
    Apart,
}

/// The neighbours of an expression. Without brackets, they might capture a part of the expression.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    left: Option<&'a Operator>,
    right: Option<&'a Operator>,
    /// The word that follows.
    follow: Option<&'a str>,
    is_operand: bool,
    after_then: bool,
}

enum Task<'a> {
    Text(&'a str),
    Node(NodeId, Context<'a>),
}

pub(super) struct TreePrinter<'a> {
    pub forest: &'a Forest,
    pub operators: &'a [Operator],
}

impl<'a> TreePrinter<'a> {
    /// Prints every tree. `infix` says which brackets infix gets in this notation.
    pub fn print(&self, target: Target, infix: Brackets) -> String {
        let roots = self.forest.roots.iter();
        let out: String = roots.map(|&root| self.sentence(root, target, infix)).collect();
        if matches!(target, Target::Dot { .. }) {
            format!("digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];\n{out}}}\n")
        } else {
            out
        }
    }

    /// Prints one tree, with a line break after it.
    pub fn sentence(&self, root: NodeId, target: Target, infix: Brackets) -> String {
        let forest = self.forest;
        let mut out = String::new();
        match target {
            Target::Infix => self.infix(&mut out, root, infix),
            Target::Bracketed => self.infix(&mut out, root, Brackets::Always),
            Target::Postfix => self.names(&mut out, forest.postorder(root)),
            Target::Prefix => self.names(&mut out, forest.preorder(root).map(|(node, ..)| node)),
            // Popovici, Proposition 4.3.
            Target::Operands => {
                for &child in forest.children(root) {
                    self.names(&mut out, forest.postorder(child));
                }
            }
            Target::Tree => self.drawing(&mut out, root),
            Target::Dot { ascii } => self.graph(&mut out, root, ascii),
        }
        out
    }

    fn name(&self, node: NodeId) -> &'a str {
        self.forest.name(node, self.operators)
    }

    fn names(&self, out: &mut String, nodes: impl Iterator<Item = NodeId>) {
        out.extend(nodes.flat_map(|node| [self.name(node), " "]));
        out.pop();
        out.push('\n');
    }

    fn drawing(&self, out: &mut String, root: NodeId) {
        // For each level above, whether more operands are to come there.
        let mut open = Vec::new();
        for (node, depth, is_last) in self.forest.preorder(root) {
            open.truncate(depth.saturating_sub(1));
            out.extend(
                open.iter().take(DEEPEST_INDENT).map(|&more| if more { "│   " } else { "    " }),
            );
            if depth > DEEPEST_INDENT + 1 {
                out.push_str(&format!("(depth {depth}) "));
            }
            if depth > 0 {
                out.push_str(if is_last { "└── " } else { "├── " });
                open.push(!is_last);
            }
            out.extend([self.name(node), "\n"]);
        }
    }

    fn graph(&self, out: &mut String, root: NodeId, ascii: bool) {
        for (node, ..) in self.forest.preorder(root) {
            let label = Appearance { ascii, ..Appearance::PLAIN }
                .spell(self.name(node))
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;");
            let shape = if self.forest.operator(node).is_some() { "ellipse" } else { "plaintext" };
            out.push_str(&format!("  n{node} [label=\"{label}\", shape={shape}];\n"));
            for child in self.forest.children(node) {
                out.push_str(&format!("  n{node} -> n{child};\n"));
            }
        }
    }

    fn infix(&self, out: &mut String, root: NodeId, brackets: Brackets) {
        let mut tasks = vec![Task::Text("\n"), Task::Node(root, Context::default())];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text) => out.push_str(text),
                Task::Node(node, context) => match self.forest.operator(node) {
                    Some(id) => {
                        self.operation(&mut tasks, node, &self.operators[id], context, brackets)
                    }
                    None => out.push_str(self.name(node)),
                },
            }
        }
    }

    /// Pushes the pieces of one operation as tasks, in reverse order.
    fn operation(
        &self,
        tasks: &mut Vec<Task<'a>>,
        node: NodeId,
        operator: &'a Operator,
        context: Context<'a>,
        brackets: Brackets,
    ) {
        let is_bracketed = match brackets {
            _ if operator.arity() == 0
                || matches!(operator.bracketing, Bracketing::Bare | Bracketing::Assignment) =>
            {
                false
            }
            Brackets::Never => false,
            Brackets::Needed => self.needs_brackets(operator, context),
            Brackets::Always | Brackets::Apart => true,
        };
        let outside = if is_bracketed { Context::default() } else { context };
        if is_bracketed {
            tasks.push(Task::Text(")"));
        }
        let mut children = self.forest.children(node).iter().rev();
        for (index, piece) in operator.pattern.iter().enumerate().rev() {
            let before = index.checked_sub(1).map(|at| &operator.pattern[at]);
            let after = operator.pattern.get(index + 1);
            let inside = Context {
                left: if before.is_none() {
                    outside.left
                } else {
                    after.is_none().then_some(operator)
                },
                right: if after.is_none() {
                    outside.right
                } else {
                    before.is_none().then_some(operator)
                },
                follow: after.map_or(outside.follow, |piece| piece.word.as_deref()),
                is_operand: true,
                after_then: before.is_some_and(|piece| piece.word.as_deref() == Some("then")),
            };
            match &piece.word {
                Some(word) => tasks.push(Task::Text(word)),
                None => tasks.extend(children.next().map(|&child| Task::Node(child, inside))),
            }
            if piece.after_blank || brackets == Brackets::Apart && index > 0 {
                tasks.push(Task::Text(" "));
            }
        }
        if is_bracketed {
            tasks.push(Task::Text("("));
        }
    }

    fn needs_brackets(&self, operator: &Operator, context: Context) -> bool {
        let Some(own) = operator.priority else { return context.is_operand };
        let [left, right] =
            [context.left, context.right].map(|side| side.map_or(i64::MIN, Operator::strength));
        let [opens_left, opens_right] = [operator.pattern.first(), operator.pattern.last()]
            .map(|end| end.is_some_and(|piece| piece.word.is_none()));
        // `if a then b` needs brackets before an `else`, which it would otherwise capture.
        let goes_on = |other: &Operator| {
            let start = other.shape().take(operator.pattern.len() + 1);
            start.eq(operator.shape().chain([context.follow]))
        };
        opens_left && left >= operator.yields_to()
            || opens_right && context.right.is_some_and(|next| next.yields_to() > own)
            || context.follow.is_some() && self.operators.iter().any(goes_on)
            || match operator.bracketing {
                Bracketing::NoChain => right == own,
                Bracketing::NotAfter(priority) => left >= priority,
                Bracketing::Conditional => {
                    left > priority(Symbol::Assign).into() || context.after_then
                }
                _ => false,
            }
    }
}
