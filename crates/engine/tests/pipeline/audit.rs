//! The audit of the package `hire`, whose lines say after `//!` which finding each is to get.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use stubcoder_engine::{Audit, AuditRequest, Edit, Rule, Settings};

use crate::project::{ENGINE, LEGACY, MODERN, turn, watched};

const DEPOT: &str = "src/main/java/hire/Depot.java";
const DEPOT_TEST: &str = "src/test/java/hire/DepotTest.java";
const RACK: &str = "src/main/java/hire/Rack.java";

static OF_DEPOT_TEST: LazyLock<Audit> = LazyLock::new(|| audit(&request(DEPOT_TEST)));
static OF_RACK: LazyLock<Audit> = LazyLock::new(|| audit(&request(RACK)));

fn request(file: &str) -> AuditRequest {
    AuditRequest {
        files: vec![MODERN.root.join(file)],
        unsaved: Vec::new(),
        settings: Settings::default(),
        since: None,
    }
}

fn audit(request: &AuditRequest) -> Audit {
    let _turn = turn();
    watched(|watch| ENGINE.audit(request, watch)).unwrap()
}

#[track_caller]
fn assert_marked(audit: &Audit, file: &str) {
    let text = MODERN.read(file);
    let marks =
        text.lines().zip(1..).filter_map(|(text, line)| Some((line, text.split_once("//! ")?.1.split_once(": ")?)));
    let marks: BTreeMap<u32, _> = marks.collect();
    let found = audit.findings.iter().filter(|it| it.at.file.ends_with(file)).map(|it| {
        let words = marks.get(&it.at.line).map(|(_, words)| *words).filter(|words| it.message.contains(words));
        (it.at.line, (it.rule.name(), words.unwrap_or(&it.message)))
    });
    assert_eq!(found.collect::<BTreeMap<_, _>>(), marks);
}

#[test]
fn the_code_gets_its_marked_findings() {
    assert_marked(&OF_DEPOT_TEST, DEPOT);
}

#[test]
fn the_tests_get_their_marked_findings() {
    assert_marked(&OF_DEPOT_TEST, DEPOT_TEST);
}

#[test]
fn a_surviving_fault_names_its_tests_and_its_stub() {
    let finding = OF_DEPOT_TEST.findings.iter().find(|it| it.message.starts_with("`model`")).unwrap();
    assert_eq!(finding.tests, ["DepotTest#addsTheDeposit"]);
    let (stub, _) = finding.related.as_ref().unwrap();
    assert_eq!(&stub.text[stub.range.clone()], "when(fleet.rate(any())).thenReturn(12);");
    assert_eq!(OF_DEPOT_TEST.findings[0].rule, Rule::WrongReason);
}

#[test]
fn better_stubs_close_findings_and_leave_the_oracles() {
    let (audit, request) = (&*OF_DEPOT_TEST, request(DEPOT_TEST));
    let fixes = {
        let _turn = turn();
        watched(|watch| ENGINE.fixes(&request, audit, true, watch)).unwrap()
    };
    let mut edit = Edit::default();
    fixes.iter().for_each(|fix| edit.append(&fix.edit));
    let (before, after) = (MODERN.read(DEPOT_TEST), edit.text_of(&request.files[0]).unwrap());
    for stub in ["when(fleet.rate(\"tandem\"))", "bike.setNumber(7);", "bike.setMiles(40);", "List.of(bike, "] {
        assert!(after.contains(stub), "expected {stub} in:\n{after}");
    }
    let oracles = |text: &str| Vec::from_iter(text.lines().filter(|it| it.contains(" assert")).map(str::to_owned));
    assert_eq!(oracles(&after), oracles(&before));

    let again = self::audit(&AuditRequest { unsaved: vec![(request.files[0].clone(), after)], ..request });
    for closed in fixes.iter().flat_map(|fix| &fix.findings).map(|at| &audit.findings[*at]) {
        assert!(again.findings.iter().all(|it| it.message != closed.message), "{}", closed.message);
    }
}

/// `KNOWN.add` could be dropped only on classes that have run before, and `lock` has only a slow test.
#[test]
fn loops_and_state_spoil_no_later_fault_and_an_untried_one_is_not_reported() {
    assert_marked(&OF_RACK, RACK);
    assert!(OF_RACK.untried > 0);
}

#[test]
fn a_failing_a_flaky_and_a_slow_test_are_named_and_the_rest_goes_on() {
    let left_out: Vec<_> = OF_RACK.left_out.iter().map(|it| (it.test.as_str(), &it.reason[..9])).collect();
    let expected = [("RackTest#fails", "It fails "), ("RackTest#flaky", "It passes"), ("RackTest#slow", "It takes ")];
    assert_eq!((left_out, OF_RACK.tests), (expected.to_vec(), 3));
}

#[test]
fn no_fault_is_planted_in_a_test_that_uses_a_store() {
    MODERN.write("hire-journal.txt", "");
    let journal = "java.nio.file.Files.writeString(java.nio.file.Path.of(\"hire-journal.txt\"), \"\" + new Rack().lock(1), \
                   java.nio.file.StandardOpenOption.APPEND);";
    let text = format!(
        "package hire;\nclass RackTest {{ @org.junit.jupiter.api.Test void logs() throws Exception {{ {journal} }} }}"
    );
    let request = request("src/test/java/hire/RackTest.java");
    let audit = audit(&AuditRequest { unsaved: vec![(request.files[0].clone(), text)], ..request });
    assert_eq!(MODERN.read("hire-journal.txt").trim_matches('3'), "");
    assert!(audit.untried > 0 && audit.findings.iter().all(|it| it.rule != Rule::SurvivingFault), "{audit:#?}");
}

#[test]
fn a_fault_that_makes_the_strict_runner_refuse_a_stub_is_caught() {
    let path = "teller/src/test/java/teller/TellerTest.java";
    let is_reported = |stubbing: &str| {
        let text = format!(
            "package teller;\nimport static org.mockito.Mockito.*;\n\
             @org.junit.runner.RunWith(org.mockito.junit.MockitoJUnitRunner.class)\n\
             public class TellerTest {{\n@org.mockito.Mock ledger.Ledger ledger;\n\
             @org.junit.Test public void reads() {{\n{stubbing}(ledger.balance(\"a1\")).thenReturn(5L);\n\
             when(ledger.isFrozen(\"a1\")).thenReturn(false);\n\
             try {{ new Teller(ledger).available(\"a1\"); }} catch (IllegalStateException ignored) {{ }}\n}}\n}}\n"
        );
        let file = LEGACY.root.join(path);
        let audit = audit(&AuditRequest { files: vec![file.clone()], unsaved: vec![(file, text)], ..request(path) });
        audit.findings.iter().any(|it| it.message.contains("could always be true"))
    };
    assert_eq!((is_reported("when"), is_reported("lenient().when")), (false, true));
}
