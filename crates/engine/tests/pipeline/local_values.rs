//! Nothing of this machine or this moment goes into a test.

use stubcoder_engine::Verdict;

use crate::project::{Answer, generate, shop_test, turn};

const KEY: &str = "made-up-4711";

fn ask(oracle: &str) -> Answer {
    ask_within(20, oracle)
}

fn ask_within(seconds: u64, oracle: &str) -> Answer {
    let _turn = turn();
    // Not a constant, as no key from the environment is.
    let set_up = format!(
        "static {{\n        System.setProperty(\"courier.key\", new StringBuilder({:?}).reverse().toString());\n    }}",
        KEY.chars().rev().collect::<String>()
    );
    let mut request = shop_test(&format!(
        "    {set_up}\n\n    @Mock Courier.Depot depot;\n    @Mock Ferry.Port port;\n    @InjectMocks Courier courier;\n\n    \
         @Test\n    void delivers() {{\n        {oracle}\n    }}"
    ));
    request.settings.timeout_seconds = seconds;
    generate(&request, "delivers").unwrap()
}

#[test]
fn an_argument_from_outside_gets_a_typed_matcher_and_the_others_stay_exact() {
    ask(r#"assertEquals("at Leith", courier.signed("p7"));"#).wrote(r#"when(depot.track(eq("p7"), anyString()))"#);
    ask(r#"assertEquals("at Leith", courier.today("p7"));"#).wrote(r#"when(depot.track(eq("p7/1"), anyString()))"#);
    ask("assertEquals(9, courier.openLanes());").wrote("when(depot.lanes(anyInt())).thenReturn(8);");
}

#[test]
fn an_argument_that_is_another_in_another_locale_is_not_spelled() {
    ask(r#"assertEquals("at Leith", courier.weighed("p7"));"#).wrote(r#"when(depot.track(eq("p7"), anyString()))"#);
}

#[test]
fn a_secret_is_in_no_answer_nearest_stub_or_message() {
    let answer = ask_within(2, r#"assertEquals("open", courier.unlock());"#);
    answer.said(Verdict::Unsolved, &["but got a value from the environment or a file"]);
    assert!(!format!("{:?}", answer.finding).contains(KEY), "{:?}", answer.finding);
}

#[test]
fn only_the_clean_pieces_of_an_expected_text_go_into_a_stub() {
    let here = r#"new java.io.File("").getAbsolutePath()"#;
    ask(&format!(r#"assertEquals({here} + "/labels/p7.txt", courier.label());"#)).wrote(r#"thenReturn("p7.txt")"#);
    let answer = ask_within(2, &format!(r#"assertEquals({here} + "/labels", courier.echo());"#));
    let stubs = answer.finding.nearest.map(|it| it.stubs).unwrap_or_default() + &answer.text;
    assert!(!stubs.contains("pipeline/modern"), "{stubs}");
}

#[test]
fn a_time_that_the_code_reads_in_its_zone_is_written_in_that_zone() {
    let answer = ask("assertTrue(courier.leftAtDawn());");
    answer.wrote("LocalDateTime.parse(\"2001-03-04T06:00:00\")");
    answer.wrote("ZoneId.systemDefault()).toInstant()");
}

#[test]
fn a_date_in_a_text_and_a_year_are_counted_from_the_present() {
    ask("assertTrue(courier.isFresh());").wrote("thenReturn(LocalDate.now().plusDays(1).toString());");
    ask("assertEquals(12, courier.vanAge());").wrote("thenReturn(Year.now().getValue() - 12);");
}

#[test]
fn stubs_that_hold_only_today_are_not_written() {
    for act in ["sailsAtNewYear", "docksOnTheNextFirst"] {
        let answer = ask_within(3, &format!("assertTrue(new Ferry(port).{act}());"));
        answer.said(Verdict::Unsolved, &["fail on another day"]);
        assert!(
            answer.finding.nearest.is_none_or(|it| !it.stubs.contains("parse(\"202") || it.stubs.contains("2020-"))
        );
    }
}
