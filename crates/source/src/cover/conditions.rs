//! A condition of the code, as words for a test's name.

use std::ops::Range;

use stub::Method;
use tree_sitter::Node;

use super::titles::pascal;
use crate::File;
use crate::method::has_modifier;
use crate::syntax::Syntax;

/// Each operator with its words if it holds, and if it does not.
const RELATIONS: [(&str, &str, &str); 6] = [
    ("==", "Is", "IsNot"),
    ("!=", "IsNot", "Is"),
    ("<", "IsBelow", "IsAtLeast"),
    ("<=", "IsAtMost", "IsAbove"),
    (">", "IsAbove", "IsAtMost"),
    (">=", "IsAtLeast", "IsBelow"),
];
/// The same for the first word of a method's name.
const VERBS: [(&str, &str, &str); 9] = [
    ("equalsIgnoreCase", "Is", "IsNot"),
    ("equals", "Is", "IsNot"),
    ("is", "Is", "IsNot"),
    ("has", "Has", "HasNo"),
    ("can", "Can", "Cannot"),
    ("contains", "Contains", "Lacks"),
    ("startsWith", "StartsWith", "DoesNotStartWith"),
    ("endsWith", "EndsWith", "DoesNotEndWith"),
    ("matches", "Matches", "DoesNotMatch"),
];

impl File {
    /// As in `StatusIsPaid`, if a switch begins on that line.
    pub fn case(&self, line: u32, value: &str) -> Option<String> {
        let is_there = |it: &Node| it.kind() == "switch_expression" && *self.lines_of(&it.byte_range()).start() == line;
        let switch = self.root().descendants().into_iter().find(is_there)?;
        let (selector, value) = (noun(switch.field("condition")?, self.text()), pascal(value));
        Some(format!("{selector}Is{}", if value == selector { "Unknown" } else { &value }))
    }

    /// Whether the condition in the range is why the code came to one of these lines: it stands on the line, or its `if` holds
    /// that or comes just before it. A helper's flag says nothing of what was tested.
    pub fn decides(&self, range: &Range<usize>, lines: &[u32]) -> bool {
        let Some(node) = self.root().descendant_for_byte_range(range.start, range.end) else { return false };
        let Some(statement) = node.ancestors().find(|it| it.kind().ends_with("_statement")) else { return false };
        let is_a_helper = statement
            .parent()
            .is_some_and(|it| it.parts().len() == 1 && it.parent().is_some_and(|it| has_modifier(it, "private")));
        let next = statement.next_named_sibling().filter(|it| it.kind() == "throw_statement");
        let holds_one = |it: Node| lines.iter().any(|line| self.lines_of(&it.byte_range()).contains(line));
        !(is_a_helper && node.kind() == "identifier") && (holds_one(statement) || next.is_some_and(holds_one))
    }

    /// As in `StatusIsNotPaid`. Without a `verdict`, the operands of the comparison around the range are equal.
    pub fn condition(&self, range: &Range<usize>, verdict: Option<bool>) -> Option<String> {
        let (source, node) = (self.text(), self.root().descendant_for_byte_range(range.start, range.end)?);
        let node = if verdict.is_some() { node } else { node.parent()? };
        // A counter's name means nothing outside its loop.
        node.parent().filter(|it| it.kind() != "for_statement")?;
        let holds = verdict.unwrap_or(true);
        let pick = |(_, yes, no): &(&str, &'static str, &'static str)| if holds { *yes } else { *no };
        let words = match node.kind() {
            "binary_expression" => {
                let operator = if verdict.is_some() { node.field("operator")?.text(source) } else { "==" };
                let (mut left, mut right) = (node.field("left")?, node.field("right")?);
                if left.name(source).ends_with("ndexOf") {
                    return None;
                } else if let ([other], "compareTo") = (&left.arguments()[..], left.name(source)) {
                    (left, right) = (left.field("object")?, *other);
                } else if is_constant(left, source) && ["==", "!="].contains(&operator) {
                    (left, right) = (right, left);
                }
                let relation = pick(RELATIONS.iter().find(|(it, ..)| *it == operator)?);
                related(&noun(left, source), relation, &noun(right, source))
            }
            "instanceof_expression" => {
                let class = node.field("right").map_or("Matched", |it| it.text(source));
                format!("{}{}{}", noun(node.field("left")?, source), pick(&RELATIONS[0]), pascal(class))
            }
            "method_invocation" if node.name(source).starts_with("exists") => {
                entity(node, source) + if holds { "Exists" } else { "DoesNotExist" }
            }
            // The condition in its lambda says more.
            "method_invocation" if ["anyMatch", "allMatch", "noneMatch"].contains(&node.name(source)) => return None,
            "method_invocation" if node.name(source).ends_with("Exists") => {
                let noun = Method::property_of(node.name(source).trim_end_matches("Exists"));
                pascal(&noun) + if holds { "Exists" } else { "DoesNotExist" }
            }
            "method_invocation" if node.name(source) == "nonNull" => {
                related(&noun(*node.arguments().first()?, source), pick(&RELATIONS[1]), "Null")
            }
            "method_invocation" if verb_of(node.name(source)).is_some() => {
                let (verb, rest) = verb_of(node.name(source))?;
                let is_a_class = |it: &Node| {
                    it.kind() == "identifier"
                        && !is_constant(*it, source)
                        && it.text(source).starts_with(char::is_uppercase)
                };
                let mut operands: Vec<_> =
                    node.field("object").into_iter().filter(|it| !is_a_class(it)).chain(node.arguments()).collect();
                if verb.0.starts_with("equals") {
                    operands.sort_by_key(|it| is_constant(*it, source));
                }
                let nouns: Vec<_> = operands.iter().map(|it| noun(*it, source)).collect();
                let object = nouns.get(1).filter(|_| rest.is_empty() || ["Before", "After", "Key"].contains(&rest));
                let relation = format!("{}{rest}", pick(verb));
                let words = related(nouns.first().map_or("It", |it| it), &relation, object.map_or("", |it| it));
                words.replace("NotNullOrEmpty", "Given").replace("IsNotNot", "Is").replace("IsNotPresent", "IsMissing")
            }
            _ => format!("{}Is{}", noun(node, source), if holds { "True" } else { "False" }),
        };
        Some(words.replace("IsNotNull", "IsGiven"))
    }
}

fn related(left: &str, relation: &str, right: &str) -> String {
    match relation {
        "Is" if left == right => format!("{left}Matches"),
        "IsNot" if left == right => format!("{left}Differs"),
        _ if left == "Of" => format!("{right}{}", if relation == "Contains" { "IsListed" } else { "IsNotListed" }),
        _ => format!("{left}{relation}{right}"),
    }
}

fn verb_of(name: &str) -> Option<(&'static (&'static str, &'static str, &'static str), &str)> {
    let split = VERBS.iter().filter_map(|verb| Some((verb, name.strip_prefix(verb.0)?)));
    split.into_iter().find(|(_, rest)| !rest.starts_with(char::is_lowercase))
}

fn is_constant(node: Node, source: &str) -> bool {
    let name = node.field("field").unwrap_or(node).text(source);
    node.kind().ends_with("_literal") || !name.contains(char::is_lowercase)
}

/// What the receiver of a call keeps.
fn entity(call: Node, source: &str) -> String {
    let owner = call.field("object").map_or(String::new(), |it| noun(it, source));
    ["Repository", "Repo", "Dao", "Service"].iter().find_map(|it| owner.strip_suffix(it)).unwrap_or(&owner).to_owned()
}

fn noun(node: Node, source: &str) -> String {
    let inner = |field: &str| node.field(field).map_or(String::new(), |it| noun(it, source));
    match (node.kind(), node.name(source)) {
        ("method_invocation", "size" | "length") => inner("object") + &pascal(node.name(source)),
        ("method_invocation", "get" | "trim" | "toLowerCase" | "toUpperCase" | "toString" | "name") => inner("object"),
        ("method_invocation", name) if name.starts_with("findBy") || name.starts_with("getBy") => entity(node, source),
        ("method_invocation", name) if name.starts_with("minus") || name.starts_with("plus") => "Limit".to_owned(),
        ("method_invocation", name) => {
            pascal(&Method::property_of(name.split("By").next().unwrap_or(name).trim_start_matches("find")))
        }
        ("field_access", _) => inner("field"),
        ("binary_expression" | "assignment_expression", _) => inner("left"),
        ("parenthesized_expression" | "cast_expression", _) => {
            node.parts().pop().map_or(String::new(), |it| noun(it, source))
        }
        _ if node.text(source) == "0" => "Zero".to_owned(),
        _ if node.text(source) == "\"\"" => "Empty".to_owned(),
        ("string_literal", _) => pascal(node.text(source)),
        _ => pascal(&node.text(source).replace('-', "Minus ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(condition: &str, verdict: bool) -> String {
        let head = "class A { void f() { if (";
        let file = File::parse(&format!("{head}{condition}) g(); }} }}")).unwrap();
        file.condition(&(head.len()..head.len() + condition.len()), Some(verdict)).unwrap()
    }

    #[test]
    fn a_condition_reads_as_it_came_out() {
        assert_eq!(words("order.getStatus() != Status.PAID", true), "StatusIsNotPaid");
        assert_eq!(words("total.compareTo(CREDIT_LIMIT) > 0", false), "TotalIsAtMostCreditLimit");
        assert_eq!(words("null == owner", false), "OwnerIsGiven");
        assert_eq!(words("StringUtils.isNotBlank(name)", false), "NameIsBlank");
        assert_eq!(words("\"gold\".equals(member.tier())", true), "TierIsGold");
        assert_eq!(words("Objects.nonNull(seatService.getByCode(code))", true), "SeatIsGiven");
        assert_eq!(words("name.equals(seat.getName())", false), "NameDiffers");
        assert_eq!(words("sent.isBefore(now.minusDays(7))", true), "SentIsBeforeLimit");
        assert_eq!(words("EnumSet.of(SOLD, HELD).contains(state)", false), "StateIsNotListed");
        assert_eq!(words("force", false), "ForceIsFalse");
    }
}
