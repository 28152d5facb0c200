//! Evolution, alone and behind the directed steps.

use stubcoder_engine::{Strategy, Verdict};

use crate::project::{generate, shop_test, turn};

#[test]
fn evolution_solves_what_the_directed_steps_miss_whatever_the_number_of_workers() {
    let _turn = turn();
    let mut request = shop_test(
        "    @Test\n    void test() {\n        assertTrue(Set.of(23).contains(shop.combination()));\n    }"
            .replace("Set", "java.util.Set")
            .as_str(),
    );
    request.settings.seed = 5;
    let answers = [1, 2].map(|workers| {
        request.settings.workers = Some(workers);
        generate(&request, "test").unwrap()
    });
    answers[0].wrote("when(store.dial()).thenReturn(");
    assert!(answers[0].finding.effort.generations > 0);
    assert_eq!(answers[0].text, answers[1].text);
}

#[test]
fn every_strategy_of_the_paper_finds_a_constant_of_the_code() {
    let _turn = turn();
    for strategy in [Strategy::Dominance, Strategy::WeightedSum, Strategy::Nsga2, Strategy::Unguided] {
        let mut request = shop_test("    @Test\n    void test() {\n        assertEquals(15, shop.discount(7));\n    }");
        request.settings.strategy = strategy;
        let answer = generate(&request, "test").unwrap();
        answer.wrote("when(store.tier(7L)).thenReturn(Tier.GOLD);");
        answer.said(Verdict::Solved, &[]);
        assert!(answer.finding.effort.generations > 0);
    }
}
