//! Mocks and tests that are not where they usually are.

use std::process::Command;

use crate::project::{MODERN, Project, generate, shop_test, turn};

#[test]
fn a_mock_that_only_a_getter_reaches_is_stubbed_through_it() {
    let request = shop_test(
        "    @Test\n    void test() {\n        Club club = new Club(mock(Club.Register.class));\n        assertEquals(40, club.freeSeats());\n    }",
    );
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(club.getRegister().seats()).thenReturn(40);");
}

#[test]
fn the_mocks_of_a_construction_are_stubbed_in_its_initializer() {
    let request = shop_test(
        "    @Test\n    void test() {\n        try (var clubs = mockConstruction(Club.class)) {\n            assertEquals(40, new Club(null).freeSeats());\n        }\n    }",
    );
    let _turn = turn();
    generate(&request, "test").unwrap().wrote(
        "(Club.class, (constructed, context) -> {\n            when(constructed.freeSeats()).thenReturn(40);\n        })) {",
    );
}

#[test]
fn a_test_with_two_constructions_that_no_stub_helps_is_told_of_its_own_failure() {
    let mut request = shop_test(
        "    @Test\n    void test() {\n        try (var clubs = mockConstruction(Club.class); var customers = mockConstruction(Customer.class)) {\n            \
         assertEquals(-1, Math.abs(new Club(null).freeSeats() % 7));\n        }\n    }",
    );
    request.settings.timeout_seconds = 2;
    let _turn = turn();
    generate(&request, "test").unwrap().said(stubcoder_engine::Verdict::Unsolved, &["`assertEquals` on line"]);
}

#[test]
fn state_that_only_stubbed_runs_leave_behind_is_kept_out_of_the_next() {
    let request = shop_test(
        "    static int seen;\n\n    @Test\n    void test() {\n        seen += store.isOpen() ? 1 : 0;\n        \
         String country = store.country();\n        assertEquals(1, country == null ? seen + 1000 * seen + 7 : seen);\n        seen = 0;\n    }",
    );
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(store.isOpen()).thenReturn(true);");
}

#[test]
fn a_test_with_a_composed_annotation_gets_its_stubs() {
    let request = shop_test(
        "    @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)\n    @Test\n    @interface Quick {}\n\n    \
         @Quick\n    void swiss() {\n        assertEquals(8, shop.tax());\n    }",
    );
    let _turn = turn();
    generate(&request, "swiss").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn a_test_of_an_abstract_class_runs_through_its_subclass() {
    let (project, contract) = (Project::copy("example", "inherited"), "src/test/java/library/FeesContract.java");
    let text = "package library;\n\nimport static org.junit.jupiter.api.Assertions.assertEquals;\nimport static org.mockito.Mockito.*;\n\n\
        abstract class FeesContract {\n    final Loans loans = mock(Loans.class);\n\n    abstract LateFees fees();\n\n    \
        @org.junit.jupiter.api.Test\n    void charges() {\n        assertEquals(75, fees().centsOwed(\"card-1\"));\n    }\n}\n";
    project.write(contract, text);
    project.write(
        "src/test/java/library/PlainFeesTest.java",
        "package library;\n\nclass PlainFeesTest extends FeesContract {\n    LateFees fees() { return new LateFees(loans); }\n}\n",
    );
    let build = Command::new("mvn")
        .args(["--batch-mode", "--quiet", "test-compile"])
        .current_dir(&project.root)
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stdout));
    let _turn = turn();
    generate(&project.request(contract, text), "charges")
        .unwrap()
        .wrote("when(loans.daysOverdue(\"card-1\")).thenReturn(3);");
}

#[test]
fn a_constant_of_the_class_under_test_is_named() {
    let text = "package shop;\n\nimport static org.mockito.Mockito.*;\n\nimport java.math.BigDecimal;\n\nclass ClubTest {\n    \
        @org.junit.jupiter.api.Test\n    void test() {\n        Club.Register register = mock(Club.Register.class);\n        \
        org.junit.jupiter.api.Assertions.assertEquals(BigDecimal.TEN, new Club(register).honoraryFee());\n    }\n}\n";
    let (_turn, request) = (turn(), MODERN.request("src/test/java/shop/ClubTest.java", text));
    generate(&request, "test").unwrap().wrote("when(register.rate(Club.HONORARY)).thenReturn(BigDecimal.TEN);");
}
