//! The ways in which a stub could react to one call, the likeliest cheapest.

use stub::{Call, Element, Expr, Kind, Literal, MockKind, Program, Reaction, StubCall};

use super::steps::{Steps, with_element};
use crate::values::{Choice, Want};

/// A reaction, and the definitions that its expressions need.
pub(super) struct Response {
    pub cost: f64,
    needs: Vec<Element>,
    pub reactions: Vec<Reaction>,
}

impl Response {
    pub fn plain(cost: f64, reaction: Reaction) -> Self {
        Self { cost, needs: Vec::new(), reactions: vec![reaction] }
    }

    pub fn of(choice: Choice, reaction: fn(Expr) -> Reaction) -> Self {
        Self { cost: choice.cost, needs: choice.elements, reactions: vec![reaction(choice.expr)] }
    }

    /// The program with the stub, reacting in this way after whatever reactions it has.
    pub fn added(&self, program: &Program, mut stub: StubCall) -> Program {
        let mut grown = program.clone();
        let mut own = Program::of(self.needs.clone());
        own.elements.push(Element::Stub(StubCall {
            mock: Expr::NULL,
            matchers: Vec::new(),
            reactions: self.reactions.clone(),
            ..stub.clone()
        }));
        own.renumber(program.fresh_var().0);
        if let Some(Element::Stub(renamed)) = own.elements.pop() {
            stub.reactions.extend(renamed.reactions);
        }
        grown.elements.extend(own.elements);
        with_element(grown, Element::Stub(stub))
    }
}

impl Steps<'_, '_> {
    pub(super) fn responses(&self, call: &Call, times: usize, most: usize) -> Vec<Response> {
        let (method, site) = (&call.method, call.site);
        let mut responses = Vec::new();
        for choice in self.answers(call, site, most) {
            let unchanged = choice.expr.literal().is_some_and(|it| Some(it) == call.returned.literal());
            let is_itself = choice.expr == call.mock;
            let mut response = Response::of(choice.plus(if is_itself { -0.5 } else { 0.0 }), Reaction::Return);
            if response.reactions == [Reaction::Return(Literal::Boolean(true).into())]
                && ["next", "hasNext", "hasMoreElements"].contains(&method.name.as_str())
            {
                response.reactions.push(Reaction::Return(Literal::Boolean(false).into()));
            }
            responses.extend((!unchanged).then_some(response));
        }
        let throws = self.lab.exceptions(method, site).into_iter().take(most / 5 + 1);
        responses.extend(throws.map(|choice| Response::of(choice.plus(self.lab.throw_cost()), Reaction::Throw)));
        for (index, argument) in call.arguments.iter().enumerate().filter(|(_, it)| !it.is_null() && !method.varargs) {
            let ty = method.parameter(index, false);
            if !method.returns.is_void() && ty.erased() == method.returns.erased() && ty.unboxed().is_none() {
                responses.push(Response::plain(
                    if times > 1 || argument.literal().is_none() { 1.4 } else { 2.2 },
                    Reaction::ReturnArgument(index),
                ));
            }
            if matches!(argument.shape, stub::Shape::Object(..) | stub::Shape::Mock(_)) {
                self.callbacks(call, index, &mut responses);
            }
        }
        if call.kind == MockKind::Live && method.returns.is_void() {
            responses.push(Response::plain(1.0, Reaction::Nothing));
        } else if call.kind != MockKind::Live && !method.is_abstract {
            responses.push(Response::plain(6.0, Reaction::RealMethod));
        }
        responses
    }

    fn callbacks(&self, call: &Call, argument: usize, responses: &mut Vec<Response>) {
        let ty = call.method.parameter(argument, false);
        if self.lab.supertypes(&ty).kind != Kind::Interface {
            return;
        }
        let info = self.lab.describe(&ty);
        let methods: Vec<_> = info.methods.iter().filter(|it| it.is_abstract).collect();
        let count = methods.len();
        let is_notice = |method: &stub::Method| {
            count <= 4 && method.returns.is_void() || count <= 8 && method.name.starts_with("on")
        };
        for method in methods.into_iter().filter(|method| count == 1 || is_notice(method)) {
            let wants = method.parameters.iter().enumerate().map(|(index, ty)| {
                Want::new(ty, call.site, method.parameter_names.get(index).map_or("value", String::as_str))
            });
            let Some(values) = wants.map(|want| self.choices(&want, None, 1).pop()).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let mut needs = Program::default();
            let arguments = values.iter().map(|value| value.add_to(&mut needs)).collect();
            let cost = if self.lab.model.callbacks.is_empty() { 1.8 } else { 0.4 };
            responses.push(Response {
                cost,
                needs: needs.elements,
                reactions: vec![Reaction::Invoke { argument, method: method.clone(), arguments }],
            });
        }
    }
}
