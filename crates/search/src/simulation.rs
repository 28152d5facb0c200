//! Seeded searches against a test that is simulated in memory: `assertEquals(expected, f(meter.read(), meter.unit()))`.

use std::sync::Arc;

use proptest::prelude::*;
use rand::SeedableRng;
use stub::{
    Answerer, Call, Detail, Expr, Failure, FailureKind, Literal, Method, MockKind, Observation, Oracle, Program,
    Reaction, Site, TestModel, Type, TypeInfo,
};

use crate::evolution::operators::Operators;
use crate::session::Session;
use crate::{Evaluator, Options, PartSet, Search, Selection, Stop, Strategy};

struct Meter {
    act: fn(i64, &str) -> Literal,
    expected: Literal,
    runs: usize,
}

impl Meter {
    fn observe(&mut self, program: &Program) -> Observation {
        self.runs += 1;
        let calls = [("read", "int"), ("unit", "java.lang.String")].map(|(name, returns)| {
            let method = Arc::new(Method::new(Type::class("a.Meter"), name, Vec::new(), returns.parse().unwrap()));
            let answer = program
                .stubs()
                .find(|(_, stub)| stub.method == method)
                .map(|(index, stub)| (index, &stub.reactions[0]));
            let returned = match answer {
                Some((_, Reaction::Return(Expr::Literal(literal)))) => literal.clone(),
                _ => Literal::default_of(&method.returns),
            };
            let answer = answer.map_or(Answerer::Default, |(index, _)| Answerer::Program(index));
            let (mock, kind, site) = (Expr::Named("meter".into()), MockKind::Plain, Default::default());
            Call {
                mock,
                kind,
                method,
                arguments: Vec::new(),
                site,
                answer,
                returned: returned.into(),
                is_act: false,
                is_on_other_thread: false,
                place: None,
                strict: false,
                stub_line: None,
                thrown: None,
            }
        });
        let [number, unit] = calls.each_ref().map(|call| call.returned.literal().unwrap());
        let actual = (self.act)(number.number().unwrap() as i64, &unit.text());
        let passed = actual == self.expected;
        let oracle = Oracle {
            line: 1,
            name: "assertEquals".into(),
            passed,
            expected: vec![self.expected.clone().into()],
            actual: Some(actual.into()),
            wanted: None,
        };
        let failure = (!passed).then(|| Failure::new(FailureKind::Assertion, ""));
        Observation { failure, sites_passed: 1, calls: calls.into(), oracles: vec![oracle], ..Observation::default() }
    }
}

impl Evaluator for Meter {
    fn run(&mut self, programs: &[Program], _: Detail, _: u32) -> Result<Vec<Observation>, Stop> {
        Ok(programs.iter().map(|program| self.observe(program)).collect())
    }

    fn describe(&mut self, _: &Type, _: bool) -> TypeInfo {
        TypeInfo::default()
    }
}

fn model() -> TestModel {
    let meter = stub::Variable {
        name: "meter".into(),
        ty: Type::class("a.Meter"),
        usage: stub::Usage::Used,
        is_unshared: false,
        is_reassigned: false,
    };
    TestModel { sites: vec![Site::default()], fields: vec![meter], oracles: 1, ..TestModel::default() }
}

/// The refined winner, and the runs and generations that it took.
fn solve(
    act: fn(i64, &str) -> Literal,
    expected: Literal,
    strategy: Strategy,
    seed: u64,
) -> (Option<String>, usize, usize) {
    let (model, mut meter) = (model(), Meter { act, expected, runs: 0 });
    let baseline = meter.observe(&Program::default());
    let mut search = Search::new(
        &model,
        &mut meter,
        &baseline,
        Options { strategy, seed, patience: std::time::Duration::MAX, switched_off: PartSet::default() },
    );
    let winner = search.next_winner().unwrap().map(|winner| search.refine(winner).unwrap().program.to_string());
    let generations = search.generations();
    (winner, meter.runs, generations)
}

#[test]
fn values_without_origins_solve_a_string_in_tens_of_runs() {
    let act = |number, unit: &str| Literal::String(format!("about {number} {unit}!"));
    let (winner, runs, generations) = solve(act, Literal::String("about 8214 furlongs!".into()), Strategy::Directed, 0);
    assert_eq!(winner.unwrap(), r#"meter.read() -> 8214; meter.unit() -> "furlongs""#);
    assert!(runs < 50 && generations == 0, "{runs} runs");
}

#[test]
fn a_stub_that_the_test_passes_without_is_left_out() {
    let (winner, ..) = solve(|number, _| Literal::int(3 * number + 1), Literal::int(1000), Strategy::Directed, 0);
    assert_eq!(winner.unwrap(), "meter.read() -> 333");
}

#[test]
fn guided_evolution_climbs_to_a_far_number_and_one_seed_takes_one_course() {
    for selection in [Selection::Dominance, Selection::WeightedSum, Selection::Nsga2] {
        let climb =
            || solve(|number, _| Literal::int(number + 7), Literal::int(5_330), Strategy::Evolution(selection), 3);
        let first = climb();
        assert_eq!(first.0.as_deref(), Some("meter.read() -> 5323"));
        assert_eq!(first, climb());
    }
}

#[test]
fn a_hopeless_search_ends_by_itself() {
    let (winner, _, generations) = solve(|_, _| Literal::int(1), Literal::int(2), Strategy::Directed, 0);
    assert_eq!(winner, None);
    assert!(generations < 100);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 40, ..ProptestConfig::default() })]

    #[test]
    fn every_operator_keeps_a_program_well_typed_and_defined_before_use(seed in any::<u64>()) {
        let (mut model, mut meter) = (model(), Meter { act: |number, _| Literal::int(number), expected: Literal::int(-5), runs: 0 });
        let baseline = meter.observe(&Program::default());
        let named = stub::Definition { name: Some("unit".into()), ..stub::Definition::new(stub::Var(0), Type::string(), Expr::string("metre")) };
        model.neighbours = vec![Program::of(vec![stub::Element::Define(named)])];
        let (session, mut random) = (Session::new(&model, &mut meter, &baseline, Vec::new()), rand_pcg::Pcg64::seed_from_u64(seed));
        let pool = &session.pool;
        let mut operators = Operators::new(pool, &[], &mut random);
        let mut pair = [(); 2].map(|()| operators.random_program(&Program::default()));
        for _ in 0..60 {
            pair = operators.crossover(&pair[0], &pair[1]).map(|child| operators.mutate(child));
            for program in pair.iter().map(Program::normalised) {
                prop_assert!(model.admits(&program), "{}", program);
                for (index, element) in program.elements.iter().enumerate() {
                    let earlier = Program::of(program.elements[..index].to_vec());
                    prop_assert!(element.uses().iter().all(|var| earlier.definition(*var).is_some()), "{}", program);
                }
                for slot in program.slots() {
                    let fits = slot.expr.literal().map_or_else(|| pool.type_of_name(&slot.expr, &program, slot.site).is_some_and(|ty| pool.types.fits(&ty, &slot.ty)), |it| it.fits(&slot.ty));
                    prop_assert!(fits, "{}", program);
                }
            }
        }
    }
}
