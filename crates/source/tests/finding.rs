//! What is found at a cursor, `$0`, and that no text at all can make the finders fail.

use proptest::prelude::*;
use stubcoder_source::{File, Focus, Plan, Role};

const CLASS: &str = "package a;\nimport static org.mockito.Mockito.*;\nclass ATest {\n  @BeforeEach void setUp() { when(m.a()).thenReturn(1); }\n  \
    @Test void plain() throws Exception {\n    int x = 1; int y; String s = \"é😀\";\n    y = 2;\n    try (var r = open()) { doThrow(e).when(m).b(x); }\n    \
    assertThrows(E.class, () -> { run(x); });\n    for (int i = 0; i < 2; i++) given(m.c(i)).willReturn(s, s);\n  }\n  \
    @Nested class Inner { @ParameterizedTest void nested(int n) { helper(); } }\n  static void helper() {}\n}\n";

fn found_at(marked: &str) -> Option<(String, Role)> {
    let (cursor, file) = (marked.find("$0").unwrap(), File::parse(&marked.replace("$0", "")).unwrap());
    file.method_at(&(cursor..cursor)).map(|method| (method.label(), method.role))
}

/// The prepared text of every test, as if javac had found no error and knew no type.
fn prepared(text: &str) -> Vec<String> {
    let Ok(file) = File::parse(text) else { return Vec::new() };
    let prepare = |test: stubcoder_source::Method| {
        let plan =
            Plan::new(&file, Focus { host: test.clone(), selection: test.range(), tests: vec![test], repairing: true });
        let readings = plan.readings(vec![None; plan.spans().len()], Vec::new());
        plan.prepared(&readings, &plan.model(&readings, &[], &[]), true)
    };
    file.methods().into_iter().filter(|method| method.is_test()).map(prepare).collect()
}

#[test]
fn the_cursor_finds_its_method_and_what_it_is_for() {
    let at = |text: &str| found_at(&CLASS.replacen(text, &format!("$0{text}"), 1));
    assert_eq!(at("when(m.a"), Some(("ATest#setUp".into(), Role::SetUp)));
    assert_eq!(at("run(x)"), Some(("ATest#plain".into(), Role::Test)));
    assert_eq!(at("helper();"), Some(("ATest$Inner#nested".into(), Role::Test)));
    assert_eq!(at("void helper"), Some(("ATest#helper".into(), Role::Helper)));
    assert_eq!(at("class ATest"), None);
}

#[test]
fn a_lone_carriage_return_ends_a_comment() {
    assert_eq!(found_at("class A {\r  // note\r  @Test void t() { $0 }\r}").unwrap().0, "A#t");
}

#[test]
fn a_block_or_a_stub_that_is_cut_off_after_a_wide_letter_is_passed_over() {
    assert_eq!(prepared("class A { @Test void t() { int é"), Vec::<String>::new());
    assert_eq!(prepared("class A { @Test void t() { doNothing().when(m).f().é } }").len(), 1);
}

#[test]
fn stubs_of_every_form_are_found() {
    let file = File::parse(CLASS).unwrap();
    let stubs: Vec<_> = file.stub_ranges().into_iter().map(|range| &CLASS[range]).collect();
    assert_eq!(stubs, ["when(m.a()).thenReturn(1);", "doThrow(e).when(m).b(x);", "given(m.c(i)).willReturn(s, s);"]);
}

#[test]
fn hooks_get_the_locals_that_java_lets_them_see_and_move_no_line() {
    let text = &prepared(CLASS)[0];
    assert_eq!(text.lines().count(), CLASS.lines().count());
    assert_eq!(File::parse(text).unwrap().first_syntax_error(), None);
    let names: Vec<_> = text.split("Hook.at(").skip(1).filter_map(|hook| hook.split('"').nth(1)).collect();
    insta::assert_snapshot!(names.join(" | "), @" |  |  | x | x | x,s | x,s,y | x,s,y,r | x,s,y,r | x,s,y | x,s | x,s | x,s,y");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 400, ..ProptestConfig::default() })]

    #[test]
    fn damaged_text_is_read_without_a_panic(cuts in prop::collection::vec((0..CLASS.len(), 0..12_usize, "[(){};.,\"@é\\\\u\r\n ]{0,3}"), 1..6)) {
        let mut letters: Vec<char> = CLASS.chars().collect();
        for (at, length, new) in cuts {
            let at = at.min(letters.len());
            letters.splice(at..(at + length).min(letters.len()), new.chars());
        }
        let text: String = letters.into_iter().collect();
        for prepared in prepared(&text) {
            prop_assert_eq!(prepared.matches('\n').count(), text.matches('\n').count());
        }
    }
}
