//! What the words in the names of methods, properties and types say about them.

use stub::{Method, Primitive};

use super::words::words;

#[derive(Clone, Copy)]
pub(crate) enum Topic {
    /// The method gives back its argument, if that is in order.
    Cleaning,
    /// The method gives what is stored under its argument.
    Finding,
    /// Calling it with guessed arguments could have a side effect.
    Effect,
    /// The value may be another at each call.
    Change,
    Clock,
    /// A point in time.
    Moment,
    /// A length of time.
    Span,
    Status,
    /// The getter takes a key, which says more about the value than the getter's own name.
    Lookup,
    /// A file is meant, and not which.
    AnyFile,
    KindOfFile,
    Parser,
    Retry,
    /// The code has little to do, though nothing is denied.
    Omission,
    /// A number below zero is meant.
    Negative,
    /// Where something is on a network.
    Address,
    /// The method takes away what a holder of context was given.
    CleanUp,
    /// The start of a range.
    LowerEnd,
    UpperEnd,
    /// The method changes something, whatever it returns.
    Command,
}

impl Topic {
    pub(super) fn words(self) -> &'static [&'static str] {
        match self {
            Self::Cleaning => {
                &["normalize", "normalise", "sanitize", "sanitise", "canonicalize", "clean", "filter", "trim"]
            }
            Self::Finding => &["find", "load", "get", "select"],
            Self::Effect => &["open", "start", "connect", "delete", "exec", "run", "write", "load", "main", "launch"],
            Self::Change => &["next", "current", "new", "random", "status", "state"],
            Self::Clock => &["tick", "time", "now", "millis", "nanos", "seconds", "timestamp"],
            Self::Moment => &["time", "timestamp"],
            Self::Span => &["time", "timeout", "tolerance", "ttl", "interval", "expiry", "seconds", "millis"],
            Self::Status => &["status", "code"],
            Self::Lookup => &[
                "header",
                "parameter",
                "property",
                "attribute",
                "initParameter",
                "string",
                "int",
                "long",
                "double",
                "boolean",
            ],
            Self::AnyFile => &["file", "filename", "path", "resource", "location"],
            Self::KindOfFile => &["cert", "certificate", "keystore", "truststore", "template"],
            Self::Parser => &["json", "gson", "yaml", "xml", "mapper", "parser", "serializer", "codec"],
            Self::Address => &["url", "uri", "endpoint"],
            Self::CleanUp => &["clear", "reset", "remove", "clean", "unbind", "unload", "unset"],
            Self::LowerEnd => &["min", "minimum", "from", "start", "lower"],
            Self::UpperEnd => {
                &["max", "maximum", "to", "end", "upper", "until", "due", "expiry", "expiration", "expires"]
            }
            Self::Command => &[
                "save", "store", "persist", "merge", "insert", "add", "put", "create", "register", "update", "set",
                "change", "delete", "remove", "cancel", "send", "post", "publish", "notify", "submit", "schedule",
                "execute", "write",
            ],
            Self::Retry => &["retry", "retries", "retried"],
            Self::Omission => &[
                "default", "disable", "disabled", "off", "false", "skip", "skipped", "ignore", "ignored", "invalid",
                "blank", "zero", "none", "nothing", "never", "unset",
            ],
            Self::Negative => &["negative", "minus", "below", "overdrawn", "debt", "invalid"],
        }
    }

    pub fn has(self, word: &str) -> bool {
        self.words().contains(&word)
    }

    /// Whether any word of the name is of this topic.
    pub fn is_in(self, name: &str) -> bool {
        words(name).iter().any(|word| self.has(word))
    }

    pub fn begins(self, name: &str) -> bool {
        self.words().iter().any(|word| name.starts_with(word))
    }

    pub fn ends(self, name: &str) -> bool {
        words(name).last().is_some_and(|word| self.has(word))
    }
}

/// Whether it says if a loop has another turn.
pub(crate) fn is_loop_condition(method: &Method) -> bool {
    ["next", "hasNext", "hasMoreElements"].contains(&method.name.as_str())
}

/// Whether a static method of this name empties a holder of context.
pub fn empties_a_holder(name: &str) -> bool {
    Topic::CleanUp.begins(name)
}

/// Whether it is called for its effect.
pub(crate) fn is_a_command(method: &Method) -> bool {
    method.returns.is_void() || Topic::Command.has(method.name.split(char::is_uppercase).next().unwrap_or_default())
}

pub(crate) fn cleans_up(method: &Method) -> bool {
    words(&method.name).first().is_some_and(|verb| Topic::Cleaning.has(verb))
}

/// Whether it tells the time, as a whole number.
pub(crate) fn is_clock(method: &Method) -> bool {
    method.parameters.is_empty()
        && matches!(method.returns.unboxed(), Some(Primitive::Long | Primitive::Int))
        && (Topic::Clock.is_in(&method.name) || ["Clock", "Ticker"].contains(&method.owner.simple_name()))
}

pub(crate) fn is_http_status(method: &Method) -> bool {
    method.returns.unboxed() == Some(Primitive::Int)
        && Topic::Status.ends(&method.name)
        && words(method.owner.simple_name()).iter().any(|it| it == "response" || it == "http")
}

/// Whether its last parameter is what it returns where nothing is set.
pub(crate) fn takes_a_default(method: &Method) -> bool {
    method.name.ends_with("OrDefault")
        || method.name.ends_with("Property")
        || method.parameter_names.last().is_some_and(|name| name.starts_with("def") || name == "fallback")
}

/// Whether a factory of this name is the usual way to make an object.
pub(crate) fn is_usual_factory(name: &str) -> bool {
    ["of", "just", "valueOf", "from", "create", "build"].contains(&name) || is_success(name)
}

pub(crate) fn is_success(name: &str) -> bool {
    ["ok", "success"].contains(&name)
}

/// The position of the argument by which a method such as `findByOwnerAndColour` looks for this property.
pub(crate) fn criterion(method: &Method, property: &str) -> Option<usize> {
    let Some((_, criteria)) = method.name.split_once("By") else {
        return method.parameter_names.iter().position(|name| Topic::Finding.begins(&method.name) && name == property);
    };
    let criteria: Vec<_> = criteria.split("OrderBy").next().unwrap_or(criteria).split("And").collect();
    let at = criteria.iter().position(|it| it.eq_ignore_ascii_case(property))?;
    // After one such as `DateBetween` or `ActiveTrue`, a criterion's position is not that of its argument.
    (at == 0 || criteria.len() == method.parameters.len()).then_some(at)
}

/// What a local that holds the text is called.
pub(crate) fn kind_of_text(text: &str) -> &'static str {
    match text.to_lowercase().split([' ', ':']).next().unwrap_or_default() {
        "select" | "insert" | "update" | "delete" => "sql",
        "http" | "https" => "url",
        start if start.starts_with('/') => "path",
        _ => "text",
    }
}
