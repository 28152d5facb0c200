//! Code that misbehaves on an invented value costs one candidate, and does no harm.

use stubcoder_engine::{Edit, Verdict};

use crate::project::{ENGINE, MODERN, generate, shop_test, turn, watched};

/// Solves a test despite each hazard, which must fire on the way. Tells for each whether the JVM in which it fired
/// went on to run the stub that passes.
fn survives<const N: usize>(hazards: [&str; N]) -> [bool; N] {
    let (_turn, journal) = (turn(), tempfile::NamedTempFile::new().unwrap());
    hazards.map(|hazard| {
        let mut request = shop_test(&format!(
            "    @Test\n    void test() throws Exception {{\n        assertTrue(new Hazards(store).run(\"{hazard}\").length() == 6 && mockingDetails(store).getStubbings().size() == 1);\n    }}"
        ));
        let noted = format!("-Djournal={}", journal.path().display());
        request.settings.jvm_args = vec!["-Xmx200m".into(), "-XX:-CreateCoredumpOnCrash".into(), noted];
        request.settings.workers = Some(1);
        generate(&request, "test").unwrap().wrote("when(store.tier(1L)).thenReturn(Tier.SILVER);");

        let entries = std::fs::read_to_string(journal.path()).unwrap();
        let jvm_of = |tier: &str| {
            let start = format!("{hazard} {tier} ");
            let entry = entries.lines().find_map(|line| line.strip_prefix(&start));
            entry.unwrap_or_else(|| panic!("no run of {hazard} had {tier}:\n{entries}"))
        };
        jvm_of("BRONZE") == jvm_of("SILVER")
    })
}

#[test]
fn loops_overflows_and_waits_are_stopped_in_the_same_jvm() {
    assert_eq!(survives(["loop", "mock loop", "overflow", "wait", "exit"]), [true; 5]);
}

#[test]
fn what_a_test_prints_reads_or_leaks_does_not_disturb_the_protocol() {
    assert_eq!(survives(["flood", "stdin", "threads"]), [true; 3]);
}

#[test]
fn a_worker_that_is_lost_in_mid_run_is_replaced() {
    assert_eq!(survives(["heap", "deadlock", "kill"]), [false; 3]);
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
fn stubs_that_need_what_an_earlier_run_left_behind_are_searched_for_again() {
    let _turn = turn();
    let request = shop_test(
        "    static int runs;\n\n    @Test\n    void test() {\n        boolean isFirst = runs++ == 0;\n        \
         assertTrue(store.isOpen() && (!isFirst || \"PT\".equals(store.country())));\n    }",
    );
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"PT\");");
}

#[test]
fn a_flaky_test_gets_no_edit() {
    let _turn = turn();
    let mut request = shop_test(
        "    @Test\n    void test() throws Exception {\n        assertEquals(8, shop.tax());\n        assertTrue(Hazards.isLucky());\n    }",
    );
    request.settings.timeout_seconds = 20;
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
         when(store.branch()).thenReturn(store);\n        store.branch();\n        assertTrue(java.util.Arrays.binarySearch(new int[] {23}, new Shop(SHARED).combination()) == 0);\n    }",
    );
    (request.settings.jvm_args, request.settings.workers) = (vec!["-Xmx160m".into()], Some(1));
    request.settings.timeout_seconds = 300;
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(SHARED.dial()).thenReturn(");
    assert!(answer.finding.effort.runs > 200, "{:?}", answer.finding.effort);
}

#[test]
fn an_edit_is_proven_again_under_the_guard() {
    let _turn = turn();
    let request =
        shop_test("    @Test\n    void test() throws Exception {\n        new Hazards(store).export();\n    }");
    let holds = |open: bool| {
        let stubbed =
            request.text.replace("new Hazards", &format!("when(store.isOpen()).thenReturn({open}); new Hazards"));
        let edit = Edit::of(&request.file, &request.text, &stubbed);
        watched(|watch| ENGINE.prove_edit(&request, &edit, "test", watch)).unwrap()
    };
    std::fs::remove_file(MODERN.root.join("export.txt")).ok();
    assert_eq!((holds(false), holds(true)), (true, false));
    assert!(!MODERN.root.join("export.txt").exists());
}
