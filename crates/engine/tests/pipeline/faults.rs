//! Code that misbehaves on an invented value costs one candidate, and does no harm.

use stubcoder_engine::{TextEdit, Verdict};

use crate::project::{ENGINE, MODERN, generate, shop_test, turn, watched};

fn survives(hazards: &[&str]) {
    let _turn = turn();
    for hazard in hazards {
        let mut request = shop_test(&format!(
            "    @Test\n    void test() throws Exception {{\n        assertTrue(new Hazards(store).run(\"{hazard}\").length() == 6 && mockingDetails(store).getStubbings().size() == 1);\n    }}"
        ));
        request.settings.jvm_args = vec!["-Xmx200m".into(), "-XX:-CreateCoredumpOnCrash".into()];
        generate(&request, "test").unwrap().wrote("when(store.tier(1L)).thenReturn(Tier.SILVER);");
    }
}

#[test]
fn loops_overflows_and_waits_are_stopped_in_the_same_jvm() {
    survives(&["loop", "mock loop", "overflow", "wait", "exit"]);
}

#[test]
fn what_a_test_prints_reads_or_leaks_does_not_disturb_the_protocol() {
    survives(&["flood", "stdin", "threads"]);
}

#[test]
fn a_worker_that_is_lost_in_mid_run_is_replaced() {
    survives(&["heap", "deadlock", "kill"]);
}

#[test]
fn a_side_effect_is_stopped_until_it_is_allowed() {
    let _turn = turn();
    let mut request = shop_test(
        "    @Test\n    void test() throws Exception {\n        assertTrue(new Hazards(store).export());\n    }",
    );
    request.settings.timeout_seconds = 3;
    generate(&request, "test").unwrap().said(Verdict::Unsolved, &["export.txt", "allowSideEffects"]);
    assert!(!MODERN.root.join("export.txt").exists());

    request.settings.allow_side_effects = true;
    generate(&request, "test").unwrap().wrote("when(store.isOpen()).thenReturn(true);");
    assert_eq!(MODERN.read("export.txt"), "exported");
}

#[test]
fn a_test_that_needs_clean_static_state_is_solved_for_that_state() {
    let _turn = turn();
    let request =
        shop_test("    @Test\n    void test() {\n        assertEquals(\"PT-1\", new Hazards(store).ticket());\n    }");
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"PT\");");
}

#[test]
fn a_flaky_test_gets_no_edit() {
    let _turn = turn();
    let draws = tempfile::NamedTempFile::new().unwrap();
    let mut request = shop_test(
        "    @Test\n    void test() throws Exception {\n        assertEquals(8, shop.tax());\n        assertTrue(Hazards.isLucky());\n    }",
    );
    request.settings.timeout_seconds = 20;
    request.settings.jvm_args = vec![format!("-Ddraws={}", draws.path().display())];
    generate(&request, "test").unwrap().said(Verdict::Unsolved, &["flaky"]);
}

#[test]
fn an_aborted_run_leaves_nothing_in_a_mock_that_outlives_it() {
    let _turn = turn();
    let request = shop_test(
        "    static final Store SHARED = mock(Store.class);\n\n    @Test\n    void test() {\n        mockStatic(Clock.class);\n        \
         assertEquals(15, new Shop(SHARED).discount(7));\n        verify(SHARED, atLeastOnce()).tier(7);\n    }",
    );
    generate(&request, "test").unwrap().wrote("when(SHARED.tier(7)).thenReturn(Tier.GOLD);");
}

#[test]
fn hundreds_of_runs_fit_in_a_small_heap_and_spare_the_mocks_of_static_fields() {
    let _turn = turn();
    let mut request = shop_test(
        "    static final Store SHARED = mock(Store.class);\n\n    @Test\n    void test() {\n        store.describe(new Customer() { final byte[] load = new byte[1 << 20]; });\n        \
         when(store.branch()).thenReturn(store);\n        store.branch();\n        assertTrue(java.util.Set.of(23).contains(new Shop(SHARED).combination()));\n    }",
    );
    (request.settings.jvm_args, request.settings.workers) = (vec!["-Xmx160m".into()], Some(1));
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(SHARED.dial()).thenReturn(");
    assert!(answer.finding.effort.runs > 200, "{:?}", answer.finding.effort);
}

#[test]
fn an_edit_is_proven_again_under_the_guard() {
    let _turn = turn();
    let request =
        shop_test("    @Test\n    void test() throws Exception {\n        new Hazards(store).export();\n    }");
    let at = request.text.find("new Hazards").unwrap();
    let holds = |open: bool| {
        let edit = TextEdit { range: at..at, text: format!("when(store.isOpen()).thenReturn({open}); ") };
        watched(|watch| ENGINE.prove_edits(&request, &[edit], "test", watch)).unwrap()
    };
    std::fs::remove_file(MODERN.root.join("export.txt")).ok();
    assert_eq!((holds(false), holds(true)), (true, false));
    assert!(!MODERN.root.join("export.txt").exists());
}
