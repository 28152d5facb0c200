//! Which calls are oracles, by the list that the harness reads too. The list explains its own format.

use std::sync::LazyLock;

use tree_sitter::Node;

use crate::syntax::Syntax;

const LIST: &str = include_str!("../../../java-harness/src/main/resources/dev/stubcoder/harness/oracles/oracles.txt");

static ROWS: LazyLock<Vec<Row>> =
    LazyLock::new(|| LIST.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Row::parse).collect());

/// What an oracle does with its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    ActualFirst,
    ExpectedFirst,
    Unequal,
    Subject,
    Check,
    Value,
    Other,
}

struct Row {
    role: Role,
    methods: &'static str,
    owners: &'static str,
    receivers: &'static str,
}

impl Row {
    fn parse(line: &'static str) -> Self {
        let columns: Vec<_> = line.split_whitespace().collect();
        let [role, methods, owners, receivers] = columns[..] else {
            panic!("an oracle's row has four columns: {line}")
        };
        let role = match role {
            "actual-first" => Role::ActualFirst,
            "expected-first" => Role::ExpectedFirst,
            "unequal" => Role::Unequal,
            "subject" => Role::Subject,
            "check" => Role::Check,
            "value" => Role::Value,
            "step" | "other" => Role::Other,
            _ => panic!("an oracle's row starts with a role: {line}"),
        };
        Self { role, methods, owners, receivers }
    }
}

/// The `owner` is the class that declares the method, where javac has told it.
pub(crate) fn role_of(call: Node, source: &str, owner: Option<&str>) -> Option<Role> {
    if call.kind() != "method_invocation" {
        return None;
    }
    let receiver =
        call.field("object").map_or("", |it| if it.kind() == "identifier" { it.text(source) } else { it.name(source) });
    role(call.name(source), owner.unwrap_or_default(), receiver)
}

fn role(method: &str, owner: &str, receiver: &str) -> Option<Role> {
    let row =
        ROWS.iter().find(|row| fits(row.methods, method) && (fits(row.owners, owner) || fits(row.receivers, receiver)));
    row.map(|row| row.role)
}

fn fits(patterns: &str, name: &str) -> bool {
    patterns.split(',').any(|pattern| match (pattern.strip_suffix('*'), pattern.strip_suffix('+')) {
        (Some(stem), _) => name.starts_with(stem),
        (_, Some(stem)) => name.strip_prefix(stem).is_some_and(|rest| rest.starts_with(char::is_uppercase)),
        _ => name == pattern,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expect_starts_an_oracle_only_as_a_word() {
        assert_eq!(role("expectNext", "", "steps"), Some(Role::Other));
        assert_eq!(role("expectedTotal", "", ""), None);
    }

    #[test]
    fn the_receiver_stands_in_for_an_unknown_owner() {
        assert_eq!(role("that", "", "expect"), Some(Role::Subject));
        assert_eq!(role("should", "", "then"), Some(Role::Other));
        assert_eq!(role("shouldRetry", "", "policy"), None);
        assert_eq!(role("isEmpty", "", "list"), None);
    }

    #[test]
    fn the_owner_decides_which_argument_is_the_actual_value() {
        assert_eq!(role("assertEquals", "org.testng.Assert", ""), Some(Role::ActualFirst));
        assert_eq!(role("assertEquals", "org.testng.AssertJUnit", ""), Some(Role::ExpectedFirst));
        assert_eq!(role("assertEquals", "", ""), Some(Role::ExpectedFirst));
    }
}
