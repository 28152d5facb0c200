//! Finds the faults of the bytecode in the source. Within a statement, the faults of one kind and token come in the
//! order of the spots that could have them. Where the two counts differ, as for a constant that javac has inlined, none
//! of them is placed, so a finding never names the wrong one.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use stub::{FaultId, FaultKind, FaultSite};
use tree_sitter::Node;

use super::arid::{Arid, is_arid_literal};
use super::wording::{self, Form};
use crate::File;
use crate::syntax::{Syntax, is_within};

/// Each beside its negation.
const RELATIONS: [&str; 6] = ["==", "!=", "<", ">=", ">", "<="];

/// A fault as a change of the source.
#[derive(Clone, Debug)]
pub struct SourceFault {
    pub id: FaultId,
    pub kind: FaultKind,
    pub range: Range<usize>,
    /// As in "`+` could be `-`".
    pub words: String,
    /// What would stand in the range, if that is short to write.
    pub replacement: Option<String>,
    /// The `if` statement in whose condition it stands.
    pub guarded: Option<Range<usize>>,
    /// It stands in a loop or a lambda, or is the verdict of a filter.
    pub is_per_item: bool,
    /// The way that a condition always goes with it.
    pub verdict: Option<bool>,
    /// The method whose argument it is.
    pub callee: Option<String>,
}

struct Spot<'t> {
    kind: FaultKind,
    token: String,
    node: Node<'t>,
    form: Form<'t>,
}

impl File {
    /// Those of the faults that can be placed and are not in arid code.
    pub fn faults(&self, sites: &[FaultSite]) -> Vec<SourceFault> {
        let (source, statements, arid) = (self.text(), self.statements_by_line(), Arid::of(self));
        let mut groups: HashMap<_, (Vec<Spot>, Vec<&FaultSite>)> = HashMap::new();
        let mut nodes = self.root().descendants();
        nodes.sort_by_cached_key(|node| (evaluated_at(*node), node.end_byte(), Reverse(node.start_byte())));
        for node in nodes {
            let line = self.line_of(node.field("name").unwrap_or(node).start_byte());
            for spot in spots(node, source) {
                groups.entry((statements.get(&line), spot.kind, spot.token.clone())).or_default().0.push(spot);
            }
        }
        for site in sites {
            groups.entry((statements.get(&site.line), site.kind, site.token.clone())).or_default().1.push(site);
        }
        let placed = groups.iter().filter(|(key, (spots, sites))| key.0.is_some() && spots.len() == sites.len());
        let pairs = placed.flat_map(|(_, (spots, sites))| spots.iter().zip(sites));
        let pairs = pairs.filter(|(spot, _)| !arid.holds(spot.node) && !is_noise(spot, source));
        let mut faults: Vec<_> = pairs.map(|(spot, site)| source_fault(spot, site, source)).collect();
        faults.sort_by_key(|it| (it.range.start, it.id));
        faults
    }

    /// For each line, the first line of the innermost statement on it. A compound statement has only its head.
    fn statements_by_line(&self) -> HashMap<u32, u32> {
        let mut lines = HashMap::new();
        for statement in self.root().descendants().into_iter().filter(|it| has_own_line(*it)) {
            let body = statement.field("consequence").or(statement.field("body"));
            let head = match statement.field("condition").filter(|_| statement.kind() == "do_statement") {
                Some(condition) => condition.byte_range(),
                None => statement.start_byte()..body.map_or(statement.end_byte(), |it| it.start_byte()),
            };
            let head = self.lines_of(&head);
            lines.extend(head.clone().map(|line| (line, *head.start())));
        }
        lines
    }
}

pub(super) fn is_statement(node: Node) -> bool {
    node.kind().ends_with("_statement") || node.kind() == "local_variable_declaration"
}

fn has_own_line(node: Node) -> bool {
    is_statement(node)
        || matches!(node.kind(), "field_declaration" | "explicit_constructor_invocation" | "switch_expression")
}

/// A loop's update stands before its body, and runs after it.
fn evaluated_at(node: Node) -> usize {
    let is_update =
        |it: &Node| it.kind() == "for_statement" && it.field("update").is_some_and(|update| is_within(node, update));
    let may_be_one = matches!(node.kind(), "update_expression" | "assignment_expression" | "binary_expression");
    may_be_one.then(|| node.ancestors().find(is_update)).flatten().unwrap_or(node).end_byte()
}

/// The faults that a node could have.
fn spots<'t>(node: Node<'t>, source: &str) -> Vec<Spot<'t>> {
    use FaultKind::{Argument, Boundary, Condition, Constant, DroppedCall, Operator, Sum};
    let mut all = Vec::new();
    let mut add = |kind, token: &str, node, form| all.push(Spot { kind, token: token.to_owned(), node, form });
    let operator = operator_of(node, source);
    if let Some(at) = relation_of(node, source) {
        add(Condition, RELATIONS[at], node, Form::Verdict(true));
        add(Condition, RELATIONS[at ^ 1], node, Form::Verdict(false));
        operator.filter(|_| at >= 2).into_iter().for_each(|it| add(Boundary, "", it, Form::Boundary));
    }
    if let Some(operator) = operator.filter(|it| it.text(source).starts_with(['+', '-', '*', '/'])) {
        let sign = &operator.text(source)[..1];
        if node.kind() != "unary_expression" && !is_concatenation(node, source) {
            add(Operator, sign, operator, Form::Operator);
            if sign == "+" && is_accumulation(node, source) {
                add(Sum, "total", node, Form::Total);
            }
        }
    }
    if let Some((literal, token)) = constant(node, source) {
        add(Constant, &token, literal, Form::Constant);
    }
    if let Some(value) = node.named_child(0).filter(|_| node.kind() == "return_statement" && !is_in_lambda(node)) {
        ["", "true", "false"].into_iter().for_each(|token| add(FaultKind::Result, token, value, Form::Result));
    }
    if let Some(name) = node.field("name").filter(|_| node.kind() == "method_invocation") {
        let (called, arguments) = (name.text(source), node.arguments());
        add(Operator, called, name, Form::Operator);
        add(Sum, called, name, Form::Terms);
        if node.parent().is_some_and(|it| matches!(it.kind(), "expression_statement" | "lambda_expression")) {
            add(DroppedCall, called, node, Form::Dropped);
        }
        if let [predicate] = arguments[..] {
            add(Condition, &format!("{called} true"), predicate, Form::Filter(name, true));
            add(Condition, &format!("{called} false"), predicate, Form::Filter(name, false));
        }
        for (at, argument) in arguments.iter().enumerate().filter(|(_, it)| !is_literal(**it)) {
            add(Argument, &format!("{called}/{}/{at}", arguments.len()), *argument, Form::Argument(name));
        }
    }
    all
}

fn operator_of<'t>(node: Node<'t>, source: &str) -> Option<Node<'t>> {
    let of_update = || node.children(&mut node.walk()).find(|it| ["++", "--"].contains(&it.text(source)));
    if node.kind() == "update_expression" { of_update() } else { node.field("operator") }
}

/// The position of its relation, if a jump tests it. A flag is tested for being other than zero.
fn relation_of(node: Node, source: &str) -> Option<usize> {
    let symbol = |it: Node| it.field("operator").map_or("", |it| it.text(source));
    let connects = |it: Node| ["&&", "||", "!"].contains(&symbol(it));
    if let Some(at) = RELATIONS.iter().position(|it| *it == symbol(node)) {
        return Some(at);
    }
    let (mut operand, mut user) = (node, node.parent().filter(|_| node.kind() != "parenthesized_expression")?);
    while user.kind() == "parenthesized_expression" {
        (operand, user) = (user, user.parent()?);
    }
    let is_tested = connects(user) || user.kind() != "switch_expression" && user.field("condition") == Some(operand);
    (is_tested && !connects(node) && !is_literal(node) && !node.is_extra()).then_some(1)
}

fn is_concatenation(node: Node, source: &str) -> bool {
    let is_sum = |it: &Node| it.field("operator").is_some_and(|it| it.text(source).starts_with('+'));
    let mut sums = std::iter::successors(Some(node), |it| it.field("left")).take_while(is_sum);
    sums.any(|sum| sum.parts().iter().any(|it| it.kind() == "string_literal"))
}

/// `total += term`, or `total = total + term`.
fn is_accumulation(node: Node, source: &str) -> bool {
    let left = |it: Node| it.field("left").map(|it| it.text(source));
    node.kind() == "assignment_expression"
        || node.parent().is_some_and(|it| it.kind() == "assignment_expression" && left(it) == left(node))
}

fn is_literal(node: Node) -> bool {
    node.kind().ends_with("_literal") || matches!(node.kind(), "true" | "false")
}

fn is_in_lambda(node: Node) -> bool {
    let mut around = node.ancestors().take_while(|it| it.kind() != "method_declaration");
    around.any(|it| it.kind() == "lambda_expression")
}

/// A literal, with its sign, and its token. A jump compares with zero by itself, so that has no fault.
fn constant<'t>(node: Node<'t>, source: &str) -> Option<(Node<'t>, String)> {
    let text = node.text(source);
    let token = match node.kind() {
        "true" => "1".to_owned(),
        "false" => "0".to_owned(),
        "string_literal" => text.strip_suffix('"')?.to_owned(),
        "decimal_integer_literal" | "decimal_floating_point_literal" => {
            let number: f64 = text.replace('_', "").trim_end_matches(char::is_alphabetic).parse().ok()?;
            let parent = node.parent()?;
            let symbol = parent.field("operator").map_or("", |it| it.text(source));
            if parent.kind() == "unary_expression" && symbol == "-" {
                return Some((parent, (-number).to_string()));
            }
            (text != "0" || !RELATIONS.contains(&symbol)).then(|| number.to_string())?
        }
        _ => return None,
    };
    Some((node, token))
}

/// An argument of the class's own method has its faults where that uses it. A comparison with a flag is compiled in
/// several ways, so its sense is not known.
fn is_noise(spot: &Spot, source: &str) -> bool {
    match spot.form {
        Form::Constant => is_arid_literal(spot.node, source),
        Form::Argument(name) => {
            let object = name.parent().and_then(|call| call.field("object"));
            object.is_none_or(|it| matches!(it.kind(), "this" | "super"))
                || !wording::is_plain(spot.node, source)
                || matches!(spot.node.kind(), "lambda_expression" | "method_reference")
        }
        Form::Verdict(_) => spot.node.parts().iter().any(|it| matches!(it.kind(), "true" | "false")),
        _ => false,
    }
}

fn source_fault(spot: &Spot, site: &FaultSite, source: &str) -> SourceFault {
    let (words, replacement) = wording::of(spot.form, spot.node, &site.becomes, source);
    let around: Vec<_> = spot.node.ancestors().take_while(|it| it.kind() != "method_declaration").collect();
    let repeats = |it: &Node| ["for_", "while_", "lambda_"].iter().any(|kind| it.kind().contains(kind));
    let guarded = around.iter().find(|it| is_statement(**it)).filter(|it| it.kind() == "if_statement");
    SourceFault {
        id: site.id,
        kind: site.kind,
        range: spot.node.byte_range(),
        words,
        replacement,
        guarded: guarded.map(Node::byte_range),
        is_per_item: matches!(spot.form, Form::Filter(..)) || around.iter().any(repeats),
        verdict: if let Form::Verdict(verdict) = spot.form { Some(verdict) } else { None },
        callee: if let Form::Argument(name) = spot.form { Some(name.text(source).to_owned()) } else { None },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use FaultKind::*;

    /// The body starts on line 2. A site is its kind, line, token and what it becomes.
    fn words(body: &str, sites: &[(FaultKind, u32, &str, &str)]) -> Vec<(i32, String)> {
        let file = File::parse(&format!("class A {{ int f() {{\n{body}\n}} }}")).unwrap();
        let site = |((kind, line, token, becomes), id): (&(FaultKind, u32, &str, &str), i32)| FaultSite {
            id: FaultId(id),
            kind: *kind,
            line: *line,
            token: (*token).into(),
            becomes: (*becomes).into(),
        };
        let sites: Vec<_> = sites.iter().zip(0..).map(site).collect();
        file.faults(&sites).into_iter().map(|it| (it.id.0, it.words)).collect()
    }

    #[test]
    fn a_jump_has_the_sense_of_its_own_condition() {
        let sites = [(Condition, 2, ">=", ""), (Condition, 2, "!=", "")];
        let expected = [(0, "`n < max` could always be false"), (1, "`open` could always be true")];
        assert_eq!(words("if (n < max && !open) g();", &sites), expected.map(|(id, it)| (id, it.to_owned())));
    }

    #[test]
    fn faults_of_a_statement_are_placed_in_order_whatever_their_lines() {
        let sites = [(Argument, 2, "put/1/0", "null"), (Argument, 2, "put/1/0", "null")];
        let found = words("box.put(first)\n.put(second);", &sites);
        assert_eq!(found[1], (1, "`second` could be `null` in this call of `put`".to_owned()));
    }

    #[test]
    fn a_loops_update_comes_after_its_body() {
        let found = words("for (; more(); i++) sum = a + b;", &[(Operator, 2, "+", "-"), (Operator, 2, "+", "-")]);
        assert_eq!(found, [(1, "`++` could be `--`".to_owned()), (0, "`+` could be `-`".to_owned())]);
    }

    #[test]
    fn nothing_is_placed_where_the_counts_differ() {
        assert_eq!(words("g(LIMIT, 7);", &[(Constant, 2, "7", "8"), (Constant, 2, "7", "8")]), []);
    }

    #[test]
    fn the_wording_of_an_exception_and_a_capacity_are_left_out() {
        let sites = [(Constant, 2, "16", "17"), (Constant, 3, "\"full", ""), (Constant, 4, "-1", "0")];
        let body = "var all = new ArrayList<>(16);\nif (full) throw new FullException(\"full\");\nreturn -1;";
        assert_eq!(words(body, &sites), [(2, "`-1` could be `0`".to_owned())]);
    }
}
