//! However a file is laid out, it gets the same stubs, in its own conventions, and keeps every other byte.

use stubcoder_engine::Target;

use crate::project::{ENGINE, generate, shop_test, turn, watched};

const TEST: &str = "    @Test\n    void test() {\n        String code = \"pen\";\n        assertEquals(\"plenty\", shop.availability(code));\n    }";
const STUB: &str = "when(store.stock(code)).thenReturn(4712);";

/// The change is made to both the task and the answer.
#[track_caller]
fn holds_under(change: impl Fn(&str) -> String) {
    let (_turn, mut request) = (turn(), shop_test(TEST));
    let expected =
        change(&request.text.replace("        assertEquals", &format!("        {STUB}\n        assertEquals")));
    assert_ne!(change(&request.text), request.text, "the change left the file as it was");
    request.text = change(&request.text);
    assert_eq!(generate(&request, "test").unwrap().text, expected);
}

#[test]
fn line_ends_and_tabs_are_the_files_own() {
    holds_under(|text| text.replace('\n', "\r\n"));
    holds_under(|text| text.replacen('\n', "\r\n", 9));
    holds_under(|text| text.replace("    ", "\t").trim_end().to_owned());
}

#[test]
fn a_test_on_one_line_stays_on_it() {
    holds_under(|text| text.replace("\n        ", " ").replace(";\n    }", "; }"));
}

#[test]
fn names_and_text_beyond_ascii_shift_nothing() {
    holds_under(|text| text.replace("code", "größe").replace("    @Test", "    // 😀 𝒳\n    @Test"));
    holds_under(|text| text.replace("code", "cod\\u00e9"));
    holds_under(|text| text.replace("\"pen\"", "\"\"\"\n            pen\"\"\""));
}

#[test]
fn half_typed_code_in_another_test_is_left_as_it_is() {
    holds_under(|text| {
        text.replace("));\n    }\n}", "));\n    }\n\n    @Test\n    void other() {\n        when(store.\n    }\n}")
    });
}

#[test]
fn the_cursors_line_is_the_site_unless_stubs_cannot_work_there() {
    let (_turn, request) = (
        turn(),
        shop_test(
            &TEST.replace("        String", "        int other = 1;\n        String").replace("(code)", "(\"ink\")"),
        ),
    );
    let written_from = |text: &str| {
        let cursor = request.text.rfind(text).unwrap();
        let outcome = watched(|watch| ENGINE.generate(&request, &Target::Range(cursor..cursor), watch)).unwrap();
        request.with(&outcome.edit).text
    };
    assert!(
        written_from("int other")
            .contains("test() {\n        when(store.stock(\"ink\")).thenReturn(4712);\n        int other")
    );
    assert!(written_from("\n    }").contains("thenReturn(4712);\n        assertEquals"));
}

#[test]
fn a_string_too_long_for_one_constant_is_written_in_pieces() {
    let (_turn, request) = (
        turn(),
        shop_test(
            "    @Test\n    void test() {\n        assertEquals(\"é\".repeat(40_000) + (int) Math.PI, shop.offThread());\n    }",
        ),
    );
    generate(&request, "test").unwrap().wrote("thenReturn(String.join(\n                        \"\", \"ééé");
}
