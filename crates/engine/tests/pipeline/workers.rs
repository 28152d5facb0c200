//! The life of the pool's JVMs.

use std::time::Duration;

use stubcoder_engine::{Engine, Verdict};
use tokio_util::sync::CancellationToken;

use crate::project::{generate, shop_test, turn};

#[test]
fn a_prewarmed_worker_ends_when_it_has_been_idle_for_the_limit() {
    let (_turn, mut request) = (turn(), shop_test(""));
    let (engine, folder) = (Engine::with_idle_limit(Duration::from_secs(1)), tempfile::tempdir().unwrap());
    // The JVM writes this file only as it starts, and names it after its process.
    request.settings.jvm_args = vec![format!("-Xlog:gc:file={}/%p", folder.path().display())];
    let starts = || std::fs::read_dir(folder.path()).unwrap().count();
    let prewarm = || engine.prewarm(&request, &CancellationToken::new()).unwrap();
    prewarm();
    prewarm();
    assert_eq!(starts(), 1);
    for _ in 0..600 {
        if starts() == 1 {
            std::thread::sleep(Duration::from_millis(100));
            prewarm();
        }
    }
    assert_eq!(starts(), 2);
}

#[test]
fn a_worker_in_which_reflection_was_mocked_serves_no_other_request() {
    let _turn = turn();
    let pids = tempfile::NamedTempFile::new().unwrap();
    let ask = |mocked: &str| {
        let mut request = shop_test(&format!(
            "    @Test\n    void test() throws Exception {{\n        java.nio.file.Files.writeString(java.nio.file.Path.of({:?}), \"\" + ProcessHandle.current().pid());\n        mock({mocked}.class);\n    }}",
            pids.path()
        ));
        request.settings.jvm_args = vec!["-Dits.own=worker".into()];
        request.settings.workers = Some(1);
        generate(&request, "test").unwrap().said(Verdict::AlreadyPassing, &[]);
        std::fs::read_to_string(pids.path()).unwrap()
    };
    let first = ask("Runnable");
    assert_eq!(ask("java.lang.reflect.Method"), first);
    assert_ne!(ask("Runnable"), first);
}

#[test]
fn heap_sizes_and_argument_files_of_the_users_reach_the_worker() {
    let (_turn, file) = (turn(), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, "-Dcountry=CH").unwrap();
    let mut request = shop_test(
        "    @Test\n    void test() {\n        assertEquals(\"CH\", System.getProperty(\"country\"));\n    }",
    );
    for arguments in [["-Xms1100m", "-Dcountry=CH"], ["-Dcountry=NO", &format!("@{}", file.path().display())]] {
        request.settings.jvm_args = arguments.map(String::from).into();
        generate(&request, "test").unwrap().said(Verdict::AlreadyPassing, &[]);
    }
    request.settings.jvm_args = vec!["-Xms64m".into(), "-Xmx32m".into()];
    let error = generate(&request, "test").unwrap_err().to_string();
    assert!(error.contains("Initial heap size"), "{error}");
}

#[test]
fn threads_that_earlier_runs_left_polling_their_mocks_are_ended() {
    let (_turn, counts) = (turn(), tempfile::NamedTempFile::new().unwrap());
    let mut request = shop_test(&format!(
        r#"    @Test
    void test() throws Exception {{
        Theatre.Office office = mock(Theatre.Office.class);
        Theatre.Office polled = mock(Theatre.Office.class);
        long pollers = Thread.getAllStackTraces().keySet().stream().filter(it -> it.getName().equals("poller")).count();
        java.nio.file.Files.writeString(java.nio.file.Path.of({:?}), pollers + " ", java.nio.file.StandardOpenOption.APPEND);
        Theatre theatre = new Theatre(office);
        new Theatre(polled).keepPolling();
        Thread.sleep(20);
        assertEquals(List.of(7, 8, 9, 10, 11, 12), theatre.prices());
    }}"#,
        counts.path()
    ));
    request.text = request
        .text
        .replace("import org.junit.jupiter.api.*;", "import java.util.List;\nimport org.junit.jupiter.api.*;");
    request.settings.jvm_args = vec!["-Dits.own=pollers".into()];
    generate(&request, "test").unwrap().wrote("when(office.memberPrice(");

    let counts = std::fs::read_to_string(counts.path()).unwrap();
    let counts: Vec<usize> = counts.split_whitespace().map(|count| count.parse().unwrap()).collect();
    assert!(counts.len() > 40 && counts.iter().all(|count| *count < 30), "{counts:?}");
}
