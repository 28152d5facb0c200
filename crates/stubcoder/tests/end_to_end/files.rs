//! Files as people save them get the same repair, and keep every other byte.

use std::fs;

use crate::example::{Example, LATE_FEES, assert_has, mended};

type Save = fn(&str) -> Vec<u8>;

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let example = Example::fresh();
    example.write("pom.xml", example.read("pom.xml").replace("Encoding>UTF-8", "Encoding>windows-1252"));
    let broken = example.read(LATE_FEES).replace("card-7", "cárd-€");
    let ways: [(&str, Save); 3] = [
        ("declared, without a final newline", |text| windows_1252(text.trim_end())),
        ("marked UTF-8 with CRLF", |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into()),
        ("UTF-16 with tabs", |text| {
            format!("\u{feff}{}", text.replace("    ", "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
    ];
    for (way, save) in ways {
        example.write(LATE_FEES, save(&broken));
        example.run(&["repair", "src", "--test", "chargesForEachDay", "--write"]).expect(0);
        assert_eq!(fs::read(example.path(LATE_FEES)).unwrap(), save(&mended(&broken)), "{way}");
    }
}

#[test]
fn a_file_that_is_not_in_its_declared_encoding_is_refused_with_the_line() {
    let example = Example::fresh();
    example.write(LATE_FEES, windows_1252(&example.read(LATE_FEES).replace("card-7", "cárd-7")));
    let run = example.run(&["generate", LATE_FEES, "--test", "capsTheFee"]).expect(2);
    assert_has(&run.stderr, "LateFeesTest.java: line 20 is not valid UTF-8");
}

#[test]
fn the_flag_names_the_encoding_of_the_code_under_test_too() {
    let (example, fees) = (Example::fresh(), "src/main/java/library/LateFees.java");
    let arguments = ["repair", LATE_FEES, "--test", "capsTheFee"];
    // The build compiles a new project. What is edited after that is ours to compile.
    example.run(&arguments).expect(0);
    example.write(fees, windows_1252(&example.read(fees).replace("daysOverdue(card)", "daysOverdue(card + \"é\")")));
    let refusal = example.run(&arguments).expect(2).stderr;
    ["LateFees.java: line 14 is not valid UTF-8", "--encoding"].iter().for_each(|part| assert_has(&refusal, part));
    let diff = example.run(&[&arguments[..], &["--encoding", "windows-1252"]].concat()).expect(0).stdout;
    assert_has(&diff, "+        when(loans.daysOverdue(\"card-7é\")).thenReturn(365);");
}
