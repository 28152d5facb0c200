//! Every marked test of the test projects gets exactly the text that its marks say. See `tests/projects/README.md`.

use stubcoder_engine::{Settings, method_text};

use crate::project::{LEGACY, MODERN, Project, generate, repair, turn};

/// The text before or after the request: without the lines that end in the `other` mark.
pub fn side(marked: &str, other: &str) -> String {
    let lines = marked.lines().filter(|line| !line.ends_with(other));
    lines.map(|line| line.trim_end_matches(" //+").trim_end_matches(" //-").to_owned() + "\n").collect()
}

fn check_with(project: &Project, file: &str, settings: Settings) {
    let (_turn, marked) = (turn(), project.read(file));
    let (before, after) = (side(&marked, "//+"), side(&marked, "//-"));
    let request = stubcoder_engine::Request { settings, ..project.request(file, &before) };
    let (mut checked, mut wrong) = (0, String::new());
    for test in source::File::parse(&before).unwrap().methods().iter().filter(|method| method.is_test()) {
        let (label, ask) = (test.label(), if test.name.starts_with("repair") { repair } else { generate });
        let expected = method_text(&after, &label).unwrap();
        if method_text(&before, &label) != Some(expected) {
            let answer = ask(&request, &label).unwrap();
            let written = method_text(&answer.text, &label).unwrap();
            if written != expected {
                wrong += &format!("\n{}\n    {written}\n", answer.finding.message);
            }
            checked += 1;
        }
    }
    assert!(checked > 0 && wrong.is_empty(), "these tests got other text than their marks say:\n{wrong}");
}

fn check(project: &Project, file: &str) {
    check_with(project, file, Settings { timeout_seconds: 20, ..Settings::default() });
}

#[test]
fn values_of_every_kind_are_found() {
    check(&MODERN, "src/test/java/shop/ValuesTest.java");
}

#[test]
fn reactions_are_written_around_mockitos_traps() {
    check(&MODERN, "src/test/java/shop/ReactionsTest.java");
}

#[test]
fn oracles_of_every_library_guide_the_search() {
    check(&MODERN, "src/test/java/shop/OraclesTest.java");
}

#[test]
fn each_rarer_rule_solves_a_difficulty_of_its_own() {
    check(&MODERN, "src/test/java/shop/RulesTest.java");
}

#[test]
fn no_shortcut_is_written_where_the_honest_stubs_can_be_found() {
    check(&MODERN, "src/test/java/shop/StrengthTest.java");
}

#[test]
fn content_is_shaped_and_answers_fill_or_signal() {
    check(&MODERN, "src/test/java/shop/ContentTest.java");
}

#[test]
fn data_is_real_and_agrees_with_the_test() {
    check(&MODERN, "src/test/java/shop/DataTest.java");
}

#[test]
fn a_test_passes_for_the_reason_that_its_name_gives() {
    check(&MODERN, "src/test/java/shop/TitleTest.java");
}

#[test]
fn clocks_envelopes_and_the_tests_helpers_supply_values() {
    check(&MODERN, "src/test/java/shop/LibraryTest.java");
}

#[test]
fn verified_calls_guide_the_search_and_a_chain_is_one_mock() {
    check(&MODERN, "src/test/java/shop/StudioTest.java");
}

#[test]
fn each_act_and_each_failure_reaches_code_of_its_own() {
    check(&MODERN, "src/test/java/shop/ActsTest.java");
}

#[test]
fn samples_and_arguments_say_what_they_are() {
    check(&MODERN, "src/test/java/shop/SamplesTest.java");
}

#[test]
fn no_default_cuts_a_scenario_short_and_no_value_is_absurd() {
    check(&MODERN, "src/test/java/shop/ScenariosTest.java");
}

#[test]
fn variables_with_the_same_marks_go_together() {
    check(&MODERN, "src/test/java/shop/FamiliesTest.java");
}

#[test]
fn objects_are_whole_and_answers_are_those_of_a_real_collaborator() {
    check(&MODERN, "src/test/java/shop/OrchardTest.java");
}

#[test]
fn stubs_read_like_their_authors() {
    check(&MODERN, "src/test/java/shop/IdiomTest.java");
}

#[test]
fn an_exception_is_chosen_by_the_status_that_spring_maps_it_to() {
    check(&MODERN, "src/test/java/shop/CounterTest.java");
}

#[test]
fn stubs_follow_the_files_style() {
    check(&MODERN, "src/test/java/shop/StyleTest.java");
}

#[test]
fn every_kind_of_breakage_is_mended_in_a_file_full_of_them() {
    check(&MODERN, "src/test/java/shop/RepairTest.java");
}

#[test]
fn a_spring_context_starts_once_for_searches_and_once_for_proofs() {
    let starts = tempfile::NamedTempFile::new().unwrap();
    let jvm_args = vec![format!("-Dcontext.starts={}", starts.path().display())];
    check_with(&MODERN, "src/test/java/shop/SpringTest.java", Settings { jvm_args, ..Settings::default() });
    assert_eq!(std::fs::read_to_string(starts.path()).unwrap(), "xx");
}

#[test]
fn junit_4_and_mockito_2_work_across_two_modules() {
    check(&LEGACY, "teller/src/test/java/teller/TellerTest.java");
    check(&LEGACY, "teller/src/test/java/teller/ParameterizedTellerTest.java");
}
