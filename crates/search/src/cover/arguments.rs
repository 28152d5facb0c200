//! The stubs that stand for the arguments of a probe's act.

use std::sync::Arc;

use stub::{Element, Expr, Kind, Method, MockKind, Program, Reaction, SUBJECT, SiteId, StubCall, Type, Var};

use crate::rules::assignment::{builder_type, mutators, with_step};
use crate::values::{Choice, ValuePool, ValueRequest};

pub(super) struct Arguments {
    mock: Expr,
    /// The first at which the mock is there.
    site: SiteId,
    getters: Vec<Arc<Method>>,
}

impl Arguments {
    /// There are none if the user has written the act.
    pub fn of(pool: &ValuePool) -> Self {
        let declared = pool.model.site_ids().find_map(|at| Some((at, pool.model.variable(at, stub::ARGUMENTS)?)));
        let mut getters = declared.map(|(_, it)| pool.types.describe(&it.ty).methods.clone()).unwrap_or_default();
        getters.retain(|it| it.is_abstract);
        let site = declared.map(|(at, _)| at).unwrap_or_default();
        Self { mock: Expr::Named(stub::ARGUMENTS.to_owned()), site, getters }
    }

    /// The likeliest values, each other than those before it. The object under test has most of the test's mocks.
    pub fn likeliest(&self, pool: &ValuePool) -> Program {
        let mut program = Program::default();
        for getter in &self.getters {
            let request = ValueRequest::returned_by(getter, self.site);
            let values = pool.values(&request);
            let mut fit = values.iter().filter(|it| !it.expr.is_blank() && !it.expr.contains(Expr::is_arguments));
            let value = match getter.name.as_str() {
                SUBJECT => fit.filter(|it| is_real(&it.expr, &it.elements)).rev().max_by_key(|it| mocks_in(it)),
                _ if pool.types.describe(&request.ty).has_equals => {
                    fit.min_by_key(|it| !is_real(&it.expr, &it.elements))
                }
                _ => fit.next(),
            };
            let value = value.map_or(Expr::NULL, |it| it.varied(&program).add_to(&mut program));
            if let (SUBJECT, Expr::Local(var)) = (getter.name.as_str(), &value) {
                program = with_collaborators(pool, program, *var, self.site);
            }
            program.elements.push(Element::Stub(StubCall {
                site: self.site,
                mock: self.mock.clone(),
                kind: MockKind::Plain,
                method: getter.clone(),
                matchers: Vec::new(),
                reactions: vec![Reaction::Return(value)],
                mends: None,
            }));
        }
        program.normalised()
    }

    /// Whether each has just one value, which can be written in its place.
    pub fn are_given_by(&self, program: &Program) -> bool {
        let is_given = |getter: &Arc<Method>| {
            let mut own = program.stubs().map(|(_, it)| it).filter(|it| it.callee() == (&self.mock, &**getter));
            let Some([Reaction::Return(value)]) = own.next().map(|it| &it.reactions[..]) else { return false };
            own.next().is_none() && (getter.name != SUBJECT || is_real(value, &program.elements))
        };
        let is_handed_out = |slot: &stub::Slot| slot.expr.contains(Expr::is_arguments);
        self.getters.iter().all(is_given) && !program.slots().iter().any(is_handed_out)
    }
}

/// The object is given a mock by each setter, or step of its builder, that takes a collaborator.
fn with_collaborators(pool: &ValuePool, program: Program, var: Var, site: SiteId) -> Program {
    let Some(object) = program.definition(var).cloned() else { return program };
    let builder = builder_type(&object);
    let own = |ty: &Type| pool.model.variables(site).find(|it| it.ty.erased() == ty.erased());
    let takes_one = |it: &&Arc<Method>| {
        let [ty] = &it.parameters[..] else { return false };
        builder.map_or(it.name.starts_with("set"), |builder| it.returns == *builder)
            && !ty.is_jdk()
            && (pool.types.supertypes(ty).kind == Kind::Interface || own(ty).is_some())
    };
    mutators(pool, &object).iter().filter(takes_one).fold(program, |program, method| {
        let ty = &method.parameters[0];
        let named = own(ty).map(|it| Choice::of(Expr::Named(it.name.clone())));
        with_step(
            &program,
            &object,
            method,
            &[named.unwrap_or_else(|| Choice::of(Expr::Mock(ty.erased())).defined(ty))],
        )
    })
}

fn is_real(value: &Expr, elements: &[Element]) -> bool {
    let is_its_mock = |element: &Element| matches!(element, Element::Define(it) if Expr::Local(it.var) == *value && matches!(it.init, Expr::Mock(_)));
    *value != Expr::NULL && !elements.iter().any(is_its_mock)
}

fn mocks_in(value: &Choice) -> usize {
    Program::of(value.elements.clone()).slots().iter().filter(|it| matches!(it.expr, Expr::Named(_))).count()
}
