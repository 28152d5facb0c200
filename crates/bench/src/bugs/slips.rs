//! The small mistakes that can be made in the methods that a test reaches, as edits of a class's text.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Context, Result};
use rand::Rng;
use rand::seq::SliceRandom;
use tree_sitter::{Node, Parser};

const WRONG_OPERATORS: [(&str, &str); 10] = [
    ("+", "-"),
    ("-", "+"),
    ("*", "/"),
    ("/", "*"),
    ("<", "<="),
    ("<=", "<"),
    (">", ">="),
    (">=", ">"),
    ("&&", "||"),
    ("||", "&&"),
];

pub struct Slip {
    pub kind: &'static str,
    pub line: usize,
    range: Range<usize>,
    text: String,
}

impl Slip {
    /// The kinds take turns, so that none is favoured for having many places. Some will not compile.
    pub fn all(class: &str, test: &str, random: &mut impl Rng) -> Result<Vec<Self>> {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into())?;
        let tree = parser.parse(class, None).context("the class under test could not be parsed")?;
        let bodies =
            reached_methods(tree.root_node(), class, test).into_iter().filter_map(|it| it.child_by_field_name("body"));
        let mut slips: Vec<_> = bodies.flat_map(|body| below(body, class)).flat_map(|it| Self::at(it, class)).collect();
        slips.shuffle(random);
        let mut turns = BTreeMap::new();
        let mut turn = |slip: &Self| *turns.entry(slip.kind).and_modify(|turn| *turn += 1).or_insert(0);
        let mut numbered: Vec<_> = slips.into_iter().map(|slip| (turn(&slip), slip)).collect();
        numbered.sort_by_key(|(turn, _)| *turn);
        Ok(numbered.into_iter().map(|(_, slip)| slip).collect())
    }

    pub fn apply(&self, class: &str) -> String {
        [&class[..self.range.start], &self.text, &class[self.range.end..]].concat()
    }

    fn at(node: Node, class: &str) -> Option<Self> {
        let text = |node: Node| &class[node.byte_range()];
        let (kind, place, text) = match node.kind() {
            "if_statement" | "ternary_expression" => {
                let condition = node.child_by_field_name("condition")?;
                ("negated condition", condition, format!("(!({}))", text(condition)))
            }
            "binary_expression" => {
                let operator = node.child_by_field_name("operator")?;
                let (_, wrong) = WRONG_OPERATORS.iter().find(|(right, _)| *right == text(operator))?;
                ("wrong operator", operator, (*wrong).to_owned())
            }
            "decimal_integer_literal" => ("wrong constant", node, format!("({} + 1)", text(node))),
            "true" | "false" => ("wrong constant", node, format!("!{}", text(node))),
            "string_literal" => ("wrong constant", node, format!("(\"x\" + {})", text(node))),
            "expression_statement" => ("lost statement", node, "{}".to_owned()),
            "argument_list" => {
                let (first, second) = (node.named_child(0)?, node.named_child(1)?);
                let rest = &class[second.end_byte()..node.end_byte()];
                ("swapped arguments", node, format!("({}, {}{rest}", text(second), text(first)))
            }
            _ => return None,
        };
        Some(Self { kind, line: place.start_position().row + 1, range: place.byte_range(), text })
    }
}

/// The methods that the test names and those that these name in turn, or all if it names none.
fn reached_methods<'t>(root: Node<'t>, class: &str, test: &str) -> Vec<Node<'t>> {
    let mut others: Vec<_> = below(root, class).into_iter().filter(|it| it.kind() == "method_declaration").collect();
    let (mut reached, mut callers) = (Vec::new(), vec![test]);
    while let Some(caller) = callers.pop() {
        let words: Vec<_> = caller.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
        let is_named =
            |it: &mut Node| it.child_by_field_name("name").is_some_and(|it| words.contains(&&class[it.byte_range()]));
        for method in others.extract_if(.., is_named) {
            callers.push(&class[method.byte_range()]);
            reached.push(method);
        }
    }
    if reached.is_empty() { others } else { reached }
}

/// Without the statements that only log, in which no test would notice a mistake.
fn below<'t>(root: Node<'t>, class: &str) -> Vec<Node<'t>> {
    let logs = |node: &Node| {
        let receiver = class[node.byte_range()].split('.').next().unwrap_or_default();
        node.kind() == "expression_statement" && ["log", "logger"].contains(&&*receiver.to_lowercase())
    };
    let (mut nodes, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        pending.extend(node.named_children(&mut node.walk()).filter(|child| !logs(child)));
        nodes.push(node);
    }
    nodes
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn every_kind_of_slip_is_made_in_what_the_test_reaches_and_nowhere_else() {
        let class = "class C { int idle() { return 9; } void pay() { log.info(\"paid\"); fee(); }\n\
                     int fee() { return a < b ? max(a, b) : 2; }\n}";
        let slips = Slip::all(class, "till.pay();", &mut rand_pcg::Pcg64::seed_from_u64(0)).unwrap();
        let mut lines: Vec<_> =
            slips.iter().map(|it| it.apply(class).lines().nth(it.line - 1).unwrap().to_owned()).collect();
        lines.sort();
        let expected = [
            "class C { int idle() { return 9; } void pay() { log.info(\"paid\"); {} }",
            "int fee() { return (!(a < b)) ? max(a, b) : 2; }",
            "int fee() { return a < b ? max(a, b) : (2 + 1); }",
            "int fee() { return a < b ? max(b, a) : 2; }",
            "int fee() { return a <= b ? max(a, b) : 2; }",
        ];
        assert_eq!(lines, expected);
    }
}
