//! Java source for one stub call.

use stub::{Afterwards, Expr, Literal, Matcher, Method, MockKind, Primitive, Reaction, Step, StubCall, Type};

use super::expression::{Writer, is_parameterised};
use super::layout::{BODY, CHAIN, CLOSE};
use super::naming::name_for;
use crate::stub_syntax::{Form, StubSyntax, Verb};

/// Those for which Mockito has `anyString()`, `anyList()` and the like.
const WITH_OWN_MATCHER: [&str; 6] = [
    "java.lang.String",
    "java.lang.Iterable",
    "java.util.Collection",
    "java.util.List",
    "java.util.Set",
    "java.util.Map",
];

impl Writer<'_, '_> {
    /// `old` is the statement that this one replaces, whose form it keeps if it can.
    pub fn stub(&mut self, stub: &StubCall, old: Option<&StubSyntax>) -> String {
        let form = self.form(stub, old.map(|old| old.form));
        let lenient = self.options.lenient || old.is_some_and(|old| old.lenient);
        let mut mock = self.mock(&stub.mock);
        // A call on a mock inside `do..when(..)` would leave the stubbing unfinished.
        if let Some(link) = stub.mock.method().filter(|_| form.reacts_first())
            && stub.mock.contains(|it| matches!(it, Expr::Local(_)))
        {
            mock = self.declare(&link.returns.bound(), None, &mock);
        }
        let call = format!("{}({})", stub.method.name, Self::list(self.matchers(stub, &[])));
        let prefix = match form {
            _ if stub.kind == MockKind::Static => "then",
            Form::When => "then",
            Form::DoWhen => "do",
            Form::Given | Form::WillGiven => "will",
        };
        let mut links = self.reactions(stub, prefix);
        if let Some(Literal::Class(owner)) = stub.mock.literal() {
            // No variable holds its `MockedStatic`.
            let call = format!("{}.{call}", self.names.ty(owner));
            links.insert(0, (self.mockito("Mockito", "when"), call));
        } else if stub.kind == MockKind::Static {
            let owner = self.names.ty(&stub.method.owner);
            let verification = if stub.matchers.is_empty() {
                format!("{owner}::{}", stub.method.name)
            } else {
                format!("() -> {owner}.{call}")
            };
            links.insert(0, (format!("{mock}.when"), verification));
        } else {
            let anchor = if form.is_bdd() { "given" } else { "when" }.to_owned();
            if form.reacts_first() {
                links.push((anchor, mock));
            } else {
                links.insert(0, (anchor, format!("{mock}.{call}")));
            }
            links[0].0 = match (lenient, form.is_bdd()) {
                (true, _) => format!("{}().{}", self.mockito("Mockito", "lenient"), links[0].0),
                (_, true) => self.mockito("BDDMockito", &links[0].0),
                (_, false) => self.mockito("Mockito", &links[0].0),
            };
        }
        let chain: Vec<_> = links.iter().map(|(name, arguments)| format!("{name}({arguments})")).collect();
        let tail = if form.reacts_first() && stub.kind != MockKind::Static {
            format!("{CHAIN}.{call}")
        } else {
            String::new()
        };
        format!("{}{tail};", chain.join(&format!("{CHAIN}.")))
    }

    pub fn form(&self, stub: &StubCall, old: Option<Form>) -> Form {
        let habit = old.or(self.style.forms.get(&stub.method.name).copied()).unwrap_or(self.style.form);
        let returns = &stub.method.returns;
        let is_captured = stub.reactions.iter().any(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL))
            && (matches!(returns, Type::Wildcard(_))
                || returns.arguments().iter().any(|it| matches!(it, Type::Wildcard(_))));
        let first = habit.reacts_first()
            || returns.is_void()
            || stub.kind == MockKind::Live
            || is_captured
            || self.options.unchecked.contains(&stub.method.name)
            || self.options.explicit;
        Form::of(habit.is_bdd() && !self.options.lenient, first)
    }

    /// The call's arguments. `written` are the user's own, each with its text and whether that is a matcher.
    pub fn matchers(&mut self, stub: &StubCall, written: &[(&Matcher, &str, bool)]) -> Vec<String> {
        let mut flat = Vec::new();
        for (index, matcher) in stub.matchers.iter().enumerate() {
            match matcher {
                Matcher::Spread(inner) => {
                    flat.extend(inner.iter().map(|it| (it, stub.method.parameter(index, true), false)))
                }
                _ => flat.push((
                    matcher,
                    stub.method.parameter(index, false),
                    stub.method.varargs && index + 1 == stub.matchers.len(),
                )),
            }
        }
        let find = |index: usize, matcher: &Matcher| {
            written.get(index).into_iter().chain(written).find(|(old, ..)| *old == matcher)
        };
        let is_plain = flat.iter().enumerate().all(|(index, (matcher, ..))| match find(index, matcher) {
            Some((_, _, is_matcher)) => !is_matcher,
            None => matches!(matcher, Matcher::Eq(_)),
        });
        let mut texts = Vec::new();
        for (index, (matcher, ty, is_varargs)) in flat.iter().enumerate() {
            texts.push(match find(index, matcher) {
                Some((_, text, is_matcher)) if *is_matcher || is_plain => (*text).to_owned(),
                _ => self.matcher(matcher, ty, *is_varargs, is_plain, &stub.method),
            });
        }
        texts
    }

    fn matcher(&mut self, matcher: &Matcher, ty: &Type, is_varargs: bool, is_plain: bool, method: &Method) -> String {
        let must_be_typed = method.overloaded && self.options.explicit;
        match matcher {
            Matcher::Eq(value) if *value == Expr::NULL => {
                let null = if is_plain { "null".to_owned() } else { self.call("isNull", "") };
                if must_be_typed || is_varargs { self.cast(ty, &null) } else { null }
            }
            Matcher::Eq(value) => {
                // Javac widens a plain number to its parameter's type, but not the one that `eq` is given.
                let widens = !is_plain && ty.is_primitive();
                let text = match value.literal().and_then(|literal| literal.converted(ty)).filter(|_| widens) {
                    Some(literal) if value.literal() != Some(&literal) => super::literal::source(&literal),
                    None if widens && self.options.explicit => {
                        format!("({ty}) {}", self.operand(value, ty, "argument"))
                    }
                    _ => self.operand(value, ty, "argument"),
                };
                let text = if is_plain { text } else { self.call("eq", &text) };
                let is_wider = ty.is_object()
                    || value.literal().and_then(Literal::ty).is_some_and(|it| it != *ty && !ty.is_primitive());
                if must_be_typed && is_wider { self.cast(ty, &text) } else { text }
            }
            Matcher::Written(call) => self.expression(call),
            Matcher::Opaque(text) => text.clone(),
            Matcher::Typed(instance)
                if is_parameterised(ty)
                    && instance.erased() == ty.erased()
                    && !WITH_OWN_MATCHER.contains(&ty.name())
                    && !self.options.explicit =>
            {
                self.not_null(ty, method)
            }
            Matcher::Typed(instance) => {
                let text = self.typed(instance);
                if must_be_typed && !ty.is_primitive() && instance.erased() != ty.erased() {
                    self.cast(ty, &text)
                } else {
                    text
                }
            }
            _ if ty.is_primitive() || is_varargs && self.dialect.mockito >= 5 => self.typed(ty),
            // Before Mockito 5 it stands for any number of them, but only its type tells javac which overload is meant.
            _ if is_varargs && method.overloaded => {
                let item = self.names.ty(&method.parameter(method.parameters.len(), true).boxed());
                format!("{}.<{item}>any()", self.names.class("org.mockito.ArgumentMatchers"))
            }
            _ if must_be_typed && !is_varargs => {
                let class = self.names.ty(&ty.erased()) + ".class";
                self.call("nullable", &class)
            }
            _ => self.call("any", ""),
        }
    }

    /// As `any(Class)`, for a generic type.
    fn not_null(&mut self, ty: &Type, method: &Method) -> String {
        if !method.overloaded {
            return self.call("notNull", "");
        }
        format!("{}.<{}>notNull()", self.names.class("org.mockito.ArgumentMatchers"), self.names.ty(ty))
    }

    /// Picks one of several overloads.
    fn cast(&mut self, ty: &Type, argument: &str) -> String {
        let name = self.names.ty(&ty.erased());
        if argument.starts_with('-') { format!("({name}) ({argument})") } else { format!("({name}) {argument}") }
    }

    fn typed(&mut self, ty: &Type) -> String {
        let special = match (ty.unboxed(), ty.name()) {
            (Some(Primitive::Int), _) => "Int",
            (Some(Primitive::Char), _) => "Char",
            (Some(primitive), _) => primitive.boxed().trim_start_matches("java.lang."),
            (_, name) if WITH_OWN_MATCHER.contains(&name) => ty.simple_name(),
            _ => "",
        };
        let class = if special.is_empty() { self.names.ty(&ty.erased()) + ".class" } else { String::new() };
        self.call(&format!("any{special}"), &class)
    }

    fn call(&mut self, matcher: &str, arguments: &str) -> String {
        format!("{}({arguments})", self.mockito("ArgumentMatchers", matcher))
    }

    /// The links of the chain that give the reactions, by name and arguments.
    fn reactions(&mut self, stub: &StubCall, prefix: &str) -> Vec<(String, String)> {
        // Several values in one call would need a generic array, or be taken for one.
        let returns = &stub.method.returns;
        let joinable = returns.arguments().is_empty()
            && !matches!(returns, Type::Array(_))
            && !stub.reactions.contains(&Reaction::Return(Expr::NULL));
        let mut links: Vec<(String, String)> = Vec::new();
        for reaction in &stub.reactions {
            let (verb, value) = self.reaction(reaction, stub);
            let name = match verb {
                Verb::Return => "Return",
                Verb::Throw => "Throw",
                Verb::Answer => "Answer",
                Verb::Nothing if prefix == "will" => "DoNothing",
                Verb::Nothing => "Nothing",
                Verb::RealMethod => "CallRealMethod",
            };
            let name = format!("{prefix}{name}");
            match links.last_mut() {
                Some((last, values)) if *last == name && verb == Verb::Return && joinable => {
                    *values = Self::list(vec![values.clone(), value])
                }
                _ => links.push((name, value)),
            }
        }
        links
    }

    pub fn reaction(&mut self, reaction: &Reaction, stub: &StubCall) -> (Verb, String) {
        match reaction {
            Reaction::Return(value) => (Verb::Return, self.returned(value, &stub.method)),
            Reaction::Throw(exception) => (Verb::Throw, self.expression(exception)),
            Reaction::Answer(answer) => (Verb::Answer, self.expression(answer)),
            Reaction::Nothing if stub.kind == MockKind::Static => {
                (Verb::Answer, format!("{} -> null", self.invocation()))
            }
            Reaction::Nothing => (Verb::Nothing, String::new()),
            Reaction::RealMethod => (Verb::RealMethod, String::new()),
            Reaction::ReturnFresh(value) => {
                let (invocation, text) = (self.invocation(), self.expression(value));
                let is_void = matches!(value, Expr::Call { method, .. } if method.returns.is_void());
                (Verb::Answer, format!("{invocation} -> {}", if is_void { returning_null(&text) } else { text }))
            }
            Reaction::ReturnArgument(index) => {
                (Verb::Answer, format!("{0} -> {0}.getArgument({index})", self.invocation()))
            }
            Reaction::Invoke { argument, then, .. } => {
                let invocation = self.invocation();
                let body = self.invoking(stub, *argument, &reaction.steps(), *then);
                (Verb::Answer, format!("{invocation} -> {body}"))
            }
        }
    }

    /// The body of an answer that calls methods of one of its arguments. There is at least one step.
    fn invoking(&mut self, stub: &StubCall, argument: usize, steps: &[Step], then: Afterwards) -> String {
        let (invocation, declared, method) =
            (self.invocation(), stub.method.parameter(argument, false), &steps[0].method);
        let ty = if declared.is_object() { &method.owner } else { &declared };
        let ty = Type::Class(ty.name().into(), ty.arguments().iter().map(Type::bound).collect());
        let calls: Vec<_> = steps
            .iter()
            .map(|it| format!("{}({})", it.method.name, self.arguments(&it.method, &it.arguments)))
            .collect();
        let class = self.names.ty(&ty);
        if steps.len() > 1 || then == Afterwards::Argument {
            let name = self.fresh_name(&name_for(&ty));
            let calls: String = calls.iter().map(|call| format!("{BODY}{name}.{call};")).collect();
            let result = if then == Afterwards::Argument { &name } else { "null" };
            return format!(
                "{{{BODY}{class} {name} = {invocation}.getArgument({argument});{calls}{BODY}return {result};{CLOSE}}}"
            );
        }
        let inline = format!("{invocation}.<{class}>getArgument({argument}).{}", calls[0]);
        match then {
            Afterwards::Wrapped(kind) => {
                self.container(kind, &method.returns, &[Expr::Opaque { offer: 0, text: inline }], false)
            }
            _ if !method.returns.is_void() && !stub.method.returns.is_void() => inline,
            _ => returning_null(&inline),
        }
    }

    /// The name of an answer's parameter, which every answer may use.
    pub fn invocation(&mut self) -> String {
        if self.invocation.is_empty() {
            self.invocation = self.fresh_name("invocation");
        }
        self.invocation.clone()
    }
}

/// The body of an answer that only does something.
fn returning_null(statement: &str) -> String {
    format!("{{{BODY}{statement};{BODY}return null;{CLOSE}}}")
}
