//! The JDK at hand is not the one that the project needs.

use crate::example::{Example, assert_has, stubcoder};

const TEST: &str = "src/test/java/library/ClockTest.java";
const TEXT: &str = "package library;\n\nclass ClockTest {\n    @org.junit.jupiter.api.Test\n    void test() {\n        \
                    java.util.Date date = org.mockito.Mockito.mock(java.util.Date.class);\n        \
                    assert describe(date).equals(\"at 7\");\n    }\n\n    \
                    String describe(java.util.Date date) {\n        return \"at \" + date.getTime();\n    }\n}\n";

#[test]
#[ignore = "needs JDK 25, named by JDK_25_HOME"]
fn jdk_25_gives_way_to_an_older_one_unless_it_was_set_and_then_the_cause_is_named() {
    let (example, jdk) = (Example::fresh(), std::env::var("JDK_25_HOME").expect("JDK_25_HOME names a JDK 25"));
    let pom = example.read("pom.xml");
    let old = "<dependencies><dependency><groupId>net.bytebuddy</groupId><artifactId>byte-buddy</artifactId>\
               <version>1.15.4</version></dependency>";
    std::fs::write(example.path("pom.xml"), pom.replacen("<dependencies>", old, 1)).unwrap();
    std::fs::write(example.path(TEST), TEXT).unwrap();
    let run = |arguments: &[&str]| {
        let output = stubcoder().args(arguments).env("JAVA_HOME", &jdk).current_dir(&example.root).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };

    let generate = ["generate", TEST, "--test", "test"];
    assert_has(&run(&generate).1, "when(date.getTime()).thenReturn(7L);");
    for command in [&generate[..], &["doctor"]] {
        let (code, printed) = run(&[command, &["--java-home", &jdk]].concat());
        assert_has(&printed, "cannot mock classes on JDK 25, which is too new for the project's Byte Buddy 1.15.4");
        assert_eq!(code, Some(2), "{printed}");
    }
}

#[cfg(unix)]
#[test]
fn a_toolchain_that_is_selected_by_its_version_is_found_among_the_installed_jdks() {
    let example = Example::fresh();
    for file in ["bin/java", "bin/javac", "release"] {
        let path = example.path(".jdks/selected").join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, "JAVA_VERSION=\"18.0.2\"").unwrap();
    }
    let plugin = "<plugins><plugin><artifactId>maven-toolchains-plugin</artifactId><version>3.2.0</version>\
                  <executions><execution><goals><goal>select-jdk-toolchain</goal></goals>\
                  <configuration><version>[18,19)</version></configuration></execution></executions></plugin>";
    std::fs::write(example.path("pom.xml"), example.read("pom.xml").replacen("<plugins>", plugin, 1)).unwrap();
    // It counts as built, so the plugin itself does not run.
    std::fs::create_dir_all(example.path("target/classes")).unwrap();

    let doctor = stubcoder().arg("doctor").env("HOME", &example.root).current_dir(&example.root).output().unwrap();
    assert_has(
        &String::from_utf8(doctor.stdout).unwrap(),
        &format!("18 in {}", example.path(".jdks/selected").display()),
    );
}
