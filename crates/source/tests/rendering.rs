//! Programs as text: where it goes, what it imports, and that it changes nothing else.

use std::sync::Arc;

use proptest::prelude::*;
use stub::{Container, Element, Expr, Literal, Matcher, Method, MockKind, Program, Reaction, StubCall, Type};
use stubcoder_source::{Dialect, File, Focus, Plan, RenderOptions};

/// Writes `m.find(matcher)` returning `value` at the cursor, `$0`.
fn rendered(marked: &str, matcher: Matcher, value: Expr, release: u32) -> String {
    let (cursor, file) = (marked.find("$0").unwrap(), File::parse(&marked.replace("$0", "")).unwrap());
    let test = file.method_at(&(cursor..cursor)).unwrap();
    let plan =
        Plan::new(&file, Focus { host: test.clone(), tests: vec![test], selection: cursor..cursor, repairing: false });
    let readings = plan.readings(Vec::new(), Vec::new());
    let model = plan.model(&readings, &[], &[]);
    let method = Arc::new(Method::new(Type::class("a.M"), "find", vec![Type::object()], Type::object()));
    let (site, mock) = (model.preferred.unwrap(), Expr::Named("m".into()));
    let stub = StubCall {
        site,
        mock,
        kind: MockKind::Plain,
        method,
        matchers: vec![matcher],
        reactions: vec![Reaction::Return(value)],
        mends: None,
    };
    plan.render(
        &Program::of(vec![Element::Stub(stub)]),
        &model,
        &readings,
        Dialect { release, mockito: 5 },
        &RenderOptions::default(),
    )
    .text
}

fn list(items: Vec<Expr>) -> Expr {
    Expr::Container { kind: Container::List, element: Type::object(), items, mutable: false }
}

fn class_with(imports: &str) -> String {
    format!("package a;\n\n{imports}\n\nclass ATest {{\n  @Test\n  void t() {{\n    $0\n    act();\n  }}\n}}\n")
}

#[test]
fn imports_join_their_own_kind_in_order() {
    let imports = "import static org.mockito.Mockito.mock;\n\nimport java.io.File;\nimport java.util.Set;\n\nimport org.junit.Test;";
    insta::assert_snapshot!(rendered(&class_with(imports), Matcher::Any, list(vec![Expr::string("a")]), 17), @r#"
    package a;

    import static org.mockito.ArgumentMatchers.any;
    import static org.mockito.Mockito.mock;
    import static org.mockito.Mockito.when;

    import java.io.File;
    import java.util.List;
    import java.util.Set;

    import org.junit.Test;

    class ATest {
      @Test
      void t() {
        when(m.find(any())).thenReturn(List.of("a"));
        act();
      }
    }
    "#);
}

#[test]
fn a_name_that_two_wildcards_supply_gets_an_exact_import() {
    let text = rendered(
        &class_with("import static org.hamcrest.Matchers.*;\nimport static org.mockito.Mockito.*;"),
        Matcher::Any,
        Expr::NULL,
        17,
    );
    assert!(
        text.contains("import static org.mockito.ArgumentMatchers.any;") && !text.contains("Mockito.when"),
        "{text}"
    );
}

#[test]
fn a_name_that_is_taken_is_qualified() {
    let text = rendered(
        &class_with("import static org.hamcrest.Matchers.any;\nimport java.awt.List;"),
        Matcher::Any,
        list(Vec::new()),
        17,
    );
    assert!(text.contains("when(m.find(ArgumentMatchers.any())).thenReturn(java.util.List.of());"), "{text}");
}

#[test]
fn a_long_stub_breaks_before_its_reaction() {
    let long = Expr::string("x".repeat(50));
    let text = rendered(&class_with(""), Matcher::Eq(long.clone()), long, 8);
    assert!(text.contains("\"))\n        .thenReturn(\""), "{text}");
}

fn values() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        Just(Expr::NULL),
        any::<String>().prop_map(Expr::string),
        any::<i32>().prop_map(|it| Literal::int(it.into()).into())
    ];
    leaf.prop_recursive(3, 12, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(list),
            prop::collection::vec((inner.clone(), inner), 0..3).prop_map(|entries| Expr::Map {
                key: Type::object(),
                value: Type::object(),
                entries,
                mutable: false
            }),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn what_is_rendered_parses_and_only_adds_lines(argument in values(), value in values(), release in 8..18_u32) {
        let marked = class_with("import org.junit.Test;");
        let text = rendered(&marked, Matcher::Eq(argument), value, release);
        let file = File::parse(&text).unwrap();
        prop_assert_eq!(file.first_syntax_error(), None);
        prop_assert_eq!(file.stub_ranges().len(), 1);
        let mut lines = text.lines();
        prop_assert!(marked.lines().filter(|line| !line.contains("$0")).all(|line| lines.any(|kept| kept == line)));
    }
}

#[test]
fn a_type_of_an_imported_module_needs_no_import_of_its_own() {
    let imports_list = |import: &str| {
        let text = rendered(&class_with(import), Matcher::Any, list(vec![Expr::string("a")]), 25);
        assert!(text.contains(import) && text.contains(".thenReturn(List.of(\"a\"));"), "{text}");
        text.contains("import java.util.List;")
    };
    let imports =
        ["import module java.base;", "import\tmodule  java.se;", "import module java.sql;", "import module.A;"];
    assert_eq!(imports.map(imports_list), [false, false, true, true]);
}
