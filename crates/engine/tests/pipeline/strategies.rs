//! Evolution, alone and behind the directed steps.

use stubcoder_engine::{Settings, Strategy, Verdict};

use crate::project::{generate, shop_test, turn};

#[test]
fn evolution_solves_what_the_directed_steps_miss_whatever_the_number_of_workers() {
    let _turn = turn();
    let mut request = shop_test(
        "    @Test\n    void test() {\n        assertTrue(java.util.Arrays.binarySearch(new int[] {23}, shop.combination()) == 0);\n    }",
    );
    (request.settings.seed, request.settings.timeout_seconds) = (5, 900);
    let answers = [1, 2].map(|workers| {
        // Each JVM writes a file as it starts, and names it after its process.
        let jvms = tempfile::tempdir().unwrap();
        request.settings.jvm_args = vec![format!("-Xlog:gc:file={}/%p", jvms.path().display())];
        request.settings.workers = Some(workers);
        let answer = generate(&request, "test").unwrap();
        assert!(std::fs::read_dir(jvms.path()).unwrap().count() >= workers, "no spare worker was started");
        answer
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

#[test]
fn a_candidate_of_a_batch_finds_nothing_of_the_one_before_on_its_thread() {
    for leftover in ["assertNull(LEFT.get()); LEFT.set(1);", "mockStatic(Clock.class);"] {
        let mut request = shop_test(&format!(
            "    static final ThreadLocal<Integer> LEFT = new ThreadLocal<>();\n\n    @Test\n    void test() throws Exception {{\n        \
             try {{ {leftover} }} catch (Throwable found) {{ note(\"dirty\"); }}\n        note(\"\" + Thread.currentThread().getId());\n        \
             assertEquals(99, shop.tax());\n    }}\n\n    void note(String line) throws Exception {{\n        \
             try (var log = new java.io.FileWriter(System.getProperty(\"log\"), true)) {{ log.write(line + \"\\n\"); }}\n    }}"
        ));
        let (_turn, log) = (turn(), tempfile::NamedTempFile::new().unwrap());
        let jvm_args = vec![format!("-Dlog={}", log.path().display())];
        request.settings = Settings {
            strategy: Strategy::Dominance,
            workers: Some(1),
            timeout_seconds: 4,
            jvm_args,
            ..request.settings
        };
        generate(&request, "test").unwrap();
        let log = std::fs::read_to_string(log.path()).unwrap();
        let threads: std::collections::HashSet<_> = log.lines().collect();
        assert!(!threads.contains("dirty") && log.lines().count() > 3, "{log}");
        assert_eq!(threads.len() < log.lines().count(), leftover.contains("LEFT"), "only a clean thread is used again");
    }
}
