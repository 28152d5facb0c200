//! Java source for the oracles of a new test, in the module's library of assertions.

use stub::{Assertion, Container, Expected, Expr, Literal, Matcher, MockKind, Primitive, StubCall, Type, Verification};

use super::expression::Writer;
use super::layout::{BODY, CHAIN, CLOSE, GAP};
use crate::cover::{Framework, Habits};

const ASSERTJ: &str = "org.assertj.core.api.Assertions";

impl Writer<'_, '_> {
    /// `actual` is the text of the assertion's own.
    pub fn assertion(&mut self, assertion: &Assertion, actual: &str, habits: &Habits) -> Vec<String> {
        let each =
            assertion.each.as_ref().map(|it| format!("{}::{}", self.names.ty(&assertion.ty.argument(0)), it.name));
        if habits.uses_assertj {
            let extracting = each.map(|it| format!("extracting({it}){CHAIN}.")).unwrap_or_default();
            let check = extracting + &self.assertj_check(assertion);
            return vec![format!("{}({actual}){CHAIN}.{check};", self.names.imported(ASSERTJ, "assertThat"))];
        }
        let collected = each.map(|it| {
            format!(
                "{actual}.stream(){CHAIN}.map({it}){CHAIN}.collect({}())",
                self.names.member("java.util.stream.Collectors", "toSet")
            )
        });
        let (Assertion { ty, expected, .. }, actual) = (assertion, collected.as_deref().unwrap_or(actual));
        let size = if matches!(ty, Type::Array(_)) { format!("{actual}.length") } else { format!("{actual}.size()") };
        let unary = |writer: &mut Self, name, actual: &str| writer.call_of(habits, name, vec![actual.to_owned()]);
        vec![match (expected, expected.value()) {
            (Expected::Size(0), _) if !matches!(ty, Type::Array(_)) => {
                unary(self, "assertTrue", &format!("{actual}.isEmpty()"))
            }
            (Expected::Size(count), _) => self.comparison(habits, "assertEquals", count.to_string(), &size),
            (Expected::Items { kind: Container::Optional, items, .. }, _) if items.is_empty() => {
                unary(self, "assertFalse", &format!("{actual}.isPresent()"))
            }
            (Expected::Items { kind: Container::List | Container::Set, items, .. }, _)
                if items.is_empty() && !ty.is("java.lang.Iterable") =>
            {
                unary(self, "assertTrue", &format!("{actual}.isEmpty()"))
            }
            (Expected::Items { element, items, .. }, None) => {
                let all = self.container(Container::List, element, items, false);
                let size = self.comparison(habits, "assertEquals", items.len().to_string(), &size);
                return vec![size, unary(self, "assertTrue", &format!("{actual}.containsAll({all})"))];
            }
            (_, Some(Expr::Literal(Literal::Null))) => unary(self, "assertNull", actual),
            (_, Some(Expr::Literal(Literal::Boolean(flag)))) if ty.unboxed().is_some() => {
                unary(self, if flag { "assertTrue" } else { "assertFalse" }, actual)
            }
            (_, value) => {
                let (value, is_old) = (value.unwrap_or(Expr::NULL), habits.framework != Framework::Jupiter);
                let mut text = match &value {
                    Expr::Container { kind: Container::Set, items, .. } if self.dialect.release >= 9 => {
                        let items = Self::list(items.iter().map(|it| self.expression(it)).collect());
                        format!("{}({items})", self.names.member("java.util.Set", "of"))
                    }
                    _ => self.expression(&value),
                };
                let name = match expected {
                    Expected::Same(_) => "assertSame",
                    Expected::Items { kind: Container::Array, .. } if habits.framework != Framework::TestNg => {
                        "assertArrayEquals"
                    }
                    _ => "assertEquals",
                };
                // The older frameworks cannot choose between two numbers and two objects, and want a tolerance for reals.
                if is_old && !ty.is_primitive() && ty.unboxed().is_some() {
                    text = format!("{}.valueOf({text})", self.names.ty(ty));
                }
                let is_real = matches!(ty, Type::Primitive(Primitive::Double | Primitive::Float));
                let statement = self.comparison(habits, name, text, actual);
                if is_real { format!("{},{GAP}1e-9);", &statement[..statement.len() - 2]) } else { statement }
            }
        }]
    }

    fn assertj_check(&mut self, Assertion { ty, expected, .. }: &Assertion) -> String {
        let operands = Self::list(expected.exprs().iter().map(|it| self.expression(it)).collect());
        match expected {
            Expected::Size(0) => "isEmpty()".to_owned(),
            Expected::Size(count) => format!("hasSize({count})"),
            Expected::Items { items, .. } if items.is_empty() => "isEmpty()".to_owned(),
            Expected::Items { kind: Container::Optional, .. } => format!("contains({operands})"),
            Expected::Items { is_ordered: true, .. } => format!("containsExactly({operands})"),
            Expected::Items { .. } => format!("containsExactlyInAnyOrder({operands})"),
            Expected::Same(_) => format!("isSameAs({operands})"),
            Expected::Equal(Expr::Literal(Literal::Null)) => "isNull()".to_owned(),
            Expected::Equal(Expr::Literal(Literal::Boolean(flag))) if ty.unboxed().is_some() => {
                if *flag { "isTrue()" } else { "isFalse()" }.to_owned()
            }
            Expected::Equal(_) => format!("isEqualTo({operands})"),
        }
    }

    /// The statement that runs the `act` and expects it to throw. `checks` gives those that check the exception of a name,
    /// and `message` is the only one that it has, if so.
    pub fn expecting(
        &mut self,
        class: &Type,
        act: &str,
        message: Option<&Expr>,
        checks: Option<(&str, Vec<String>)>,
        habits: &Habits,
    ) -> Vec<String> {
        let (ty, has_assert_throws) =
            (self.names.ty(class), habits.framework != Framework::JUnit4 || habits.libraries.has_assert_throws);
        if habits.uses_assertj && checks.is_none() {
            let message = message.map(|it| format!("{CHAIN}.hasMessage({})", self.expression(it))).unwrap_or_default();
            let thrown_by = self.names.imported(ASSERTJ, "assertThatThrownBy");
            return vec![format!("{thrown_by}(() -> {act}){CHAIN}.isInstanceOf({ty}.class){message};")];
        }
        let (name, mut checks) =
            checks.map_or_else(|| (self.fresh_name("exception"), Vec::new()), |(name, all)| (name.to_owned(), all));
        if let Some(message) = message {
            let assertion = Assertion {
                root: stub::Root::Result,
                actual: Expr::Unknown,
                ty: Type::string(),
                expected: Expected::Equal(message.clone()),
                each: None,
                is_kept: false,
            };
            checks.splice(0..0, self.assertion(&assertion, &format!("{name}.getMessage()"), habits));
        }
        if !has_assert_throws {
            let fail = self.call_of(habits, "fail", vec![format!("\"expected {ty}\"")]);
            let checks: String = checks.iter().map(|it| format!("{BODY}{it}")).collect();
            return vec![format!("try {{{BODY}{act};{BODY}{fail}{CLOSE}}} catch ({ty} {name}) {{{checks}{CLOSE}}}")];
        }
        let verb =
            if habits.framework == Framework::TestNg && !checks.is_empty() { "expectThrows" } else { "assertThrows" };
        let call = self.call_of(habits, verb, vec![format!("{ty}.class"), format!("() -> {act}")]);
        let first = if checks.is_empty() { call } else { format!("{ty} {name} ={GAP}{call}") };
        [vec![first], checks].concat()
    }

    /// The `captors` are for the arguments at these positions.
    pub fn verification(&mut self, verification: &Verification, captors: &[(usize, String)]) -> String {
        let Verification { mock, method, times, .. } = verification.clone();
        let mut matchers = verification.matchers.clone();
        captors.iter().for_each(|(at, name)| matchers[*at] = Matcher::Opaque(format!("{name}.capture()")));
        // Among overloads a bare `any()` would not compile.
        for (at, matcher) in matchers.iter_mut().enumerate().filter(|(_, it)| **it == Matcher::Any && method.overloaded)
        {
            let ty = method.parameter(at, false).erased();
            if !ty.is_primitive() && !method.varargs && times == 0 {
                *matcher = Matcher::Typed(ty);
            }
        }
        let call = StubCall {
            site: Default::default(),
            mock,
            kind: MockKind::Plain,
            method,
            matchers,
            reactions: Vec::new(),
            mends: None,
        };
        let mode = match times {
            0 => format!(", {}()", self.mockito("Mockito", "never")),
            1 => String::new(),
            _ => format!(", {}({times})", self.mockito("Mockito", "times")),
        };
        let (verify, mock, arguments) =
            (self.mockito("Mockito", "verify"), self.mock(&call.mock), self.matchers(&call, &[]));
        format!("{verify}({mock}{mode}){CHAIN}.{}({});", call.method.name, Self::list(arguments))
    }

    /// Declares one, and returns its name.
    pub fn captor(&mut self, ty: &Type, wish: &str) -> String {
        let (class, ty) = ("org.mockito.ArgumentCaptor", ty.boxed());
        let value = format!("{}({}.class)", self.names.member(class, "forClass"), self.names.ty(&ty.erased()));
        self.declare(&Type::Class(class.into(), vec![ty]), Some(wish), &value)
    }

    fn comparison(&mut self, habits: &Habits, name: &str, expected: String, actual: &str) -> String {
        let mut operands = vec![expected, actual.to_owned()];
        if habits.framework == Framework::TestNg {
            operands.reverse();
        }
        self.call_of(habits, name, operands)
    }

    fn call_of(&mut self, habits: &Habits, name: &str, arguments: Vec<String>) -> String {
        format!("{}({});", self.names.imported(habits.framework.assertions(), name), Self::list(arguments))
    }
}
