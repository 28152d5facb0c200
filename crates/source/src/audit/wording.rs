//! Says a fault in the source's own words.

use tree_sitter::Node;

use crate::syntax::Syntax;

/// The most characters of code that a message quotes.
const QUOTED: usize = 60;

/// What happens to a node.
#[derive(Clone, Copy)]
pub(super) enum Form<'t> {
    Verdict(bool),
    /// It is the predicate of the method of this name.
    Filter(Node<'t>, bool),
    Boundary,
    Operator,
    Constant,
    Dropped,
    /// It is an argument of the method of this name.
    Argument(Node<'t>),
    Result,
    /// It adds to a running total.
    Total,
    /// It names the call that sums a stream up.
    Terms,
}

/// The words, and the text that would take the node's place. A fault changes a value, and leaves the calls that gave it.
pub(super) fn of(form: Form, node: Node, becomes: &str, source: &str) -> (String, Option<String>) {
    let (text, code) = (node.text(source), quoted(node.text(source)));
    let could_be = |new: String| (format!("{code} could be `{new}`"), Some(new));
    let is_pure = is_plain(node, source);
    match form {
        Form::Verdict(verdict) => {
            let kept = format!("({text} {} {verdict})", if verdict { "||" } else { "&&" });
            (format!("{code} could always be {verdict}"), Some(kept))
        }
        Form::Filter(name, verdict) => {
            let words = format!(
                "the condition of `{}` could hold for {} item",
                name.text(source),
                if verdict { "every" } else { "no" }
            );
            (words, is_pure.then(|| format!("anyItem -> {verdict}")))
        }
        Form::Boundary => could_be(text.strip_suffix('=').map_or(format!("{text}="), str::to_owned)),
        Form::Operator if text.starts_with(char::is_alphabetic) => could_be(becomes.to_owned()),
        Form::Operator => could_be(text.replace(&text[..1], becomes)),
        Form::Constant => match node.kind() {
            "string_literal" => (format!("{code} could be another text"), Some(text.replacen('"', "\"x", 1))),
            "true" | "false" => could_be((text == "false").to_string()),
            _ => {
                let point = if text.contains('.') && !becomes.contains('.') { ".0" } else { "" };
                could_be(format!("{becomes}{point}{}", &text[text.trim_end_matches(char::is_alphabetic).len()..]))
            }
        },
        Form::Dropped => {
            let operands = node.field("object").into_iter().chain(node.arguments());
            let is_alone = operands.into_iter().all(|it| is_plain(it, source));
            let is_body = node.parent().is_some_and(|it| it.kind() == "lambda_expression");
            let words = format!("this call of `{}` could be dropped", node.name(source));
            (words, is_alone.then(|| if is_body { "{}" } else { "" }.to_owned()))
        }
        Form::Argument(name) => {
            let new = if becomes == "null" { becomes.to_owned() } else { format!("{text} {becomes}") };
            (format!("{code} could be {} in this call of `{}`", quoted(&new), name.text(source)), Some(new))
        }
        Form::Result => (format!("this could always return `{becomes}`"), is_pure.then(|| becomes.to_owned())),
        Form::Total => (format!("{code} could keep only the last term"), None),
        Form::Terms => (format!("{code} could count only the first item"), None),
    }
}

/// Whether it calls nothing but getters, and changes nothing.
pub(super) fn is_plain(node: Node, source: &str) -> bool {
    node.descendants().iter().all(|it| match it.kind() {
        "method_invocation" => it.arguments().is_empty() && !["next", "poll", "pop"].contains(&it.name(source)),
        "assignment_expression" | "update_expression" => false,
        _ => true,
    })
}

/// On one line, between backticks, and cut short if it is long.
pub fn quoted(code: &str) -> String {
    let line = code.lines().map(str::trim).collect::<Vec<_>>().join(" ").replace(" .", ".");
    match line.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("`{}…`", &line[..end]),
        None => format!("`{line}`"),
    }
}
