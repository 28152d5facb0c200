//! The shape of a stub statement, in any of Mockito's forms.

use tree_sitter::Node;

use crate::syntax::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// `when(mock.call()).thenReturn(..)`
    When,
    /// `given(mock.call()).willReturn(..)`
    Given,
    /// `doReturn(..).when(mock).call()`
    DoWhen,
    /// `willReturn(..).given(mock).call()`
    WillGiven,
}

impl Form {
    pub fn of(is_bdd: bool, reacts_first: bool) -> Self {
        match (is_bdd, reacts_first) {
            (false, false) => Self::When,
            (false, true) => Self::DoWhen,
            (true, false) => Self::Given,
            (true, true) => Self::WillGiven,
        }
    }

    pub fn is_bdd(self) -> bool {
        matches!(self, Self::Given | Self::WillGiven)
    }

    pub fn reacts_first(self) -> bool {
        matches!(self, Self::DoWhen | Self::WillGiven)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Return,
    Throw,
    Answer,
    Nothing,
    RealMethod,
}

#[derive(Clone, Debug)]
pub(crate) struct StubSyntax<'t> {
    pub statement: Node<'t>,
    pub form: Form,
    /// The mock, or the `MockedStatic`.
    pub mock: Option<Node<'t>>,
    /// The stubbed call.
    pub call: Option<Node<'t>>,
    pub is_static: bool,
    /// One for each value: `thenReturn(a, b)` is two.
    pub reactions: Vec<(Verb, Option<Node<'t>>)>,
    /// It starts with `lenient()`.
    pub lenient: bool,
}

fn verb(name: &str) -> Option<Verb> {
    match ["then", "will", "do"].iter().find_map(|prefix| name.strip_prefix(prefix))? {
        "Return" => Some(Verb::Return),
        "Throw" => Some(Verb::Throw),
        "Answer" | "" => Some(Verb::Answer),
        "Nothing" | "DoNothing" => Some(Verb::Nothing),
        "CallRealMethod" => Some(Verb::RealMethod),
        _ => None,
    }
}

impl<'t> StubSyntax<'t> {
    pub fn of(statement: Node<'t>, source: &str) -> Option<Self> {
        let calls = statement
            .named_child(0)
            .filter(|_| statement.kind() == "expression_statement" && statement.is_closed(source))?
            .chain();
        let is_anchor = |call: &Node| matches!(call.name(source), "when" | "given") && call.arguments().len() == 1;
        let anchor = calls.iter().position(is_anchor)?;
        let first = calls.iter().position(|call| verb(call.name(source)).is_some())?;
        let form = Form::of(calls[anchor].name(source) == "given", first < anchor);
        let links = if form.reacts_first() { &calls[..anchor] } else { &calls[anchor + 1..] };
        // REST Assured and Reactor have a `given`, a `when` and a `then` too, and there they are the act.
        let is_foreign = |link: &Node| match link.name(source) {
            "then" | "will" => link.arguments().is_empty(),
            name => !form.reacts_first() && verb(name).is_none() && name != "getMock",
        };
        if links.iter().any(is_foreign) {
            return None;
        }
        let subject = calls[anchor].arguments()[0];
        let is_call = |node: &Node| node.kind() == "method_invocation";
        let is_static = matches!(subject.kind(), "lambda_expression" | "method_reference");
        let (mock, call) = match form.reacts_first() {
            true => (Some(subject), calls.get(anchor + 1).copied()),
            false if is_static => (calls[anchor].field("object"), subject.field("body").filter(is_call)),
            false => (subject.field("object").filter(|_| is_call(&subject)), Some(subject).filter(is_call)),
        };
        let mut reactions = Vec::new();
        for link in links {
            match (verb(link.name(source)), link.arguments()) {
                (Some(verb), values) if values.is_empty() => reactions.push((verb, None)),
                (Some(verb), values) => reactions.extend(values.into_iter().map(|value| (verb, Some(value)))),
                (None, _) => {}
            }
        }
        let lenient = calls[0].name(source) == "lenient";
        Some(Self { statement, form, mock, call, is_static, reactions, lenient })
    }

    /// `verify(mock).call()` and `then(mock).should().call()` have the shape of a stub that reacts first, with nothing,
    /// and `mocked.verify(() -> Type.call())` that of a static one.
    pub fn of_verification(statement: Node<'t>, source: &str) -> Option<Self> {
        let expression = statement.named_child(0).filter(|_| statement.kind() == "expression_statement")?;
        if expression.name(source) == "verify" && expression.kind() == "method_invocation" {
            let call = expression.arguments().first().filter(|it| it.kind() == "lambda_expression")?.field("body");
            let (mock, call) =
                (Some(expression.field("object")?), Some(call.filter(|it| it.kind() == "method_invocation")?));
            return Some(Self {
                statement,
                form: Form::When,
                mock,
                call,
                is_static: true,
                reactions: Vec::new(),
                lenient: false,
            });
        }
        let (subject, call) = match expression.chain()[..] {
            [.., verify, call] if verify.name(source) == "verify" => (verify, call),
            [then, should, call] if then.name(source) == "then" && should.name(source) == "should" => (then, call),
            _ => return None,
        };
        let (mock, call) = (Some(*subject.arguments().first()?), Some(call));
        Some(Self {
            statement,
            form: Form::DoWhen,
            mock,
            call,
            is_static: false,
            reactions: Vec::new(),
            lenient: false,
        })
    }

    pub fn arguments(&self) -> Vec<Node<'t>> {
        self.call.map(Syntax::arguments).unwrap_or_default()
    }

    pub fn name<'s>(&self, source: &'s str) -> &'s str {
        self.call.map_or("", |call| call.name(source))
    }
}

/// The stub statements under a node, but not those inside other stubs.
pub(crate) fn stubs_in<'t>(node: Node<'t>, source: &str) -> Vec<StubSyntax<'t>> {
    let nodes = node.walk_until(|inner| StubSyntax::of(inner, source).is_some());
    nodes.into_iter().filter_map(|inner| StubSyntax::of(inner, source)).collect()
}
