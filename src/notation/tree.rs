//! The structure tree: operands at the leaves, and operators above them. The nodes are stored in
//! one vector, so a deep tree cannot overflow the native stack.

use std::ops::Range;

use super::operator::{Operator, OperatorId};
use crate::source::Span;

pub(super) type NodeId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Operand(Box<str>),
    Operator(OperatorId),
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub label: Label,
    pub span: Span,
    children: Range<usize>,
}

/// One tree for each sentence. The nodes are made in postfix order.
#[derive(Debug, Default)]
pub(super) struct Forest {
    pub nodes: Vec<Node>,
    children: Vec<NodeId>,
    /// The trees that are not yet an operand of any operator.
    pub roots: Vec<NodeId>,
}

impl Forest {
    pub fn push_operand(&mut self, text: &str, span: Span) {
        self.push(Label::Operand(text.into()), 0, span);
    }

    /// Makes the last `arity` trees the operands of an operator.
    pub fn push_operator(&mut self, operator: OperatorId, arity: usize, span: Span) {
        self.push(Label::Operator(operator), arity, span);
    }

    fn push(&mut self, label: Label, arity: usize, span: Span) {
        let first = self.children.len();
        self.children.extend(self.roots.drain(self.roots.len() - arity..));
        self.roots.push(self.nodes.len());
        self.nodes.push(Node { label, span, children: first..self.children.len() });
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.children[self.nodes[node].children.clone()]
    }

    pub fn operator(&self, node: NodeId) -> Option<OperatorId> {
        match self.nodes[node].label {
            Label::Operator(operator) => Some(operator),
            Label::Operand(_) => None,
        }
    }

    pub fn name<'a>(&'a self, node: NodeId, operators: &'a [Operator]) -> &'a str {
        match &self.nodes[node].label {
            Label::Operand(text) => text,
            Label::Operator(operator) => &operators[*operator].name,
        }
    }

    /// The nodes of a tree, each after its operands.
    pub fn postorder(&self, root: NodeId) -> Range<NodeId> {
        let leftmost =
            std::iter::successors(Some(root), |&node| self.children(node).first().copied());
        leftmost.last().unwrap_or(root)..root + 1
    }

    /// The nodes of a tree, each before its operands, with its depth and whether it is the last
    /// operand of its operator.
    pub fn preorder(&self, root: NodeId) -> impl Iterator<Item = (NodeId, usize, bool)> {
        let mut stack = vec![(root, 0, true)];
        std::iter::from_fn(move || {
            let (node, depth, is_last) = stack.pop()?;
            let children = self.children(node).iter().rev().enumerate();
            stack.extend(children.map(|(from_end, &child)| (child, depth + 1, from_end == 0)));
            Some((node, depth, is_last))
        })
    }

    /// Whether these nodes make the same trees as this forest has.
    pub fn has_labels_of(&self, nodes: &[Node]) -> bool {
        self.nodes.iter().map(|node| &node.label).eq(nodes.iter().map(|node| &node.label))
    }
}
