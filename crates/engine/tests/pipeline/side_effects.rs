//! A search, with its invented values and its planted faults, changes nothing that was there before.

use std::fs;
use std::net::TcpListener;

use stubcoder_engine::{Request, Verdict};

use crate::project::{generate, shop_test, turn};

fn archive_test(body: &str) -> Request {
    shop_test(&format!("    @Test\n    void files() throws Exception {{\n        {body}\n    }}"))
}

#[test]
fn no_fault_is_planted_in_a_test_that_writes_to_a_file_of_the_users() {
    let (_turn, diary) = (turn(), tempfile::NamedTempFile::new().unwrap());
    fs::write(&diary, "mine\n").unwrap();
    let act = format!("new Archive(store).log(java.nio.file.Path.of({:?}))", diary.path());
    let answer = generate(&archive_test(&format!("assertEquals(\"logged in PT\", {act});")), "files").unwrap();
    answer.wrote("when(store.country()).thenReturn(\"PT\");");
    answer.said(Verdict::Solved, &["strength was not measured, since the test is appending to /"]);
    assert_eq!(fs::read_to_string(&diary).unwrap().replace("seen\n", ""), "mine\n");
}

#[test]
fn a_fault_deletes_no_file_of_a_shared_folder_and_calls_no_other_process() {
    let (_turn, folder, service) = (turn(), tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    fs::write(folder.path().join("letter"), "mine").unwrap();
    let body = format!(
        "assertEquals(\"tidied in PT\", new Archive(store).tidy(new java.io.File({:?})));\n        \
         assertEquals(\"withdrawn in PT\", new Archive(store).withdraw({}, false));",
        folder.path(),
        service.local_addr().unwrap().port()
    );
    generate(&archive_test(&body), "files").unwrap().said(Verdict::Solved, &["planted faults"]);
    assert!(folder.path().join("letter").exists());
    service.set_nonblocking(true).unwrap();
    assert_eq!(service.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn a_file_that_an_invented_answer_empties_is_put_back() {
    let (_turn, list) = (turn(), tempfile::NamedTempFile::new().unwrap());
    fs::write(&list, "pears\n").unwrap();
    let act = format!("new Archive(store).compact(java.nio.file.Path.of({:?}))", list.path());
    let answer = generate(&archive_test(&format!("assertEquals(\"emptied\", {act});")), "files").unwrap();
    answer.wrote("when(store.isOpen()).thenReturn(true);");
    assert_eq!(fs::read_to_string(&list).unwrap(), "pears\n");
}

#[test]
fn a_test_with_a_server_of_its_own_gets_faults_unless_they_are_turned_off() {
    let _turn = turn();
    let mut request = archive_test(
        "var server = com.sun.net.httpserver.HttpServer.create(new java.net.InetSocketAddress(\"127.0.0.1\", 0), 0);\n        \
         server.start();\n        try {\n            \
         assertEquals(\"404 in PT\", new Archive(store).withdraw(server.getAddress().getPort(), true));\n        \
         } finally {\n            server.stop(0);\n        }",
    );
    generate(&request, "files").unwrap().said(Verdict::Solved, &["planted faults"]);
    request.settings.plant_faults = false;
    assert_eq!(generate(&request, "files").unwrap().finding.message, "Stubbed `store.country`; the test passes.");
}
