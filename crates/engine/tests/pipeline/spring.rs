//! A Spring context is kept between requests.

use stubcoder_engine::Verdict;

use crate::project::{MODERN, generate, side, turn};

#[test]
fn a_spring_context_starts_once_for_searches_and_once_for_proofs() {
    const FILE: &str = "src/test/java/shop/SpringTest.java";
    let (_turn, starts) = (turn(), tempfile::NamedTempFile::new().unwrap());
    let mut request = MODERN.request(FILE, &side(&MODERN.read(FILE), "//+"));
    request.settings.jvm_args = vec![format!("-Dcontext.starts={}", starts.path().display())];
    for test in source::File::parse(&request.text).unwrap().methods().iter().filter(|method| method.is_test()) {
        generate(&request, &test.label()).unwrap().said(Verdict::Solved, &[]);
    }
    assert_eq!(std::fs::read_to_string(starts.path()).unwrap(), "xx");
}
