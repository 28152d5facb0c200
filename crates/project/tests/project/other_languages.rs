//! Production code that only the build can compile.

use std::fs::File;
use std::time::{Duration, SystemTime};

use stubcoder_project::{ProjectError, diagnose};

use crate::scratch::Scratch;

const TEST: &str = "src/test/java/TillTest.java";

fn write_aged(project: &Scratch, file: &str, content: &str, minutes: u64) {
    let file = File::options().write(true).open(project.write(file, content)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(60 * minutes)).unwrap();
}

#[test]
fn an_edited_source_is_refused_until_the_build_has_compiled_it() {
    for (build, library, source, class, mark) in [
        (
            "build.gradle",
            "kotlin-stdlib-2.0.20.jar",
            "src/main/kotlin/Tax.kt",
            "build/classes/kotlin/main",
            "Lkotlin/Metadata;",
        ),
        ("pom.xml", "groovy-4.0.24.jar", "src/main/groovy/Tax.groovy", "target/classes", "groovy/lang/MetaClass"),
    ] {
        let project = Scratch::empty();
        project.write(build, "");
        let classpath = [library, "mockito-core-5.14.2.jar"].map(|jar| project.write(jar, ""));
        let resolve = || project.resolve_with(TEST, &classpath);
        write_aged(&project, source, "class Tax", 5);
        assert!(resolve().is_ok(), "no class can be out of date where the build compiles none");

        write_aged(&project, &format!("{class}/Tax.class"), mark, 9);
        write_aged(&project, &format!("{class}/FromJava.class"), "", 1);
        assert!(matches!(resolve(), Err(ProjectError::OnlyTheBuildCompiles(it)) if it == project.path(source)));
        let mut remedies = diagnose(&project.root, &classpath, None).into_iter().filter_map(|check| check.remedy);
        assert!(remedies.any(|remedy| remedy.contains("only the build can compile it")));

        write_aged(&project, &format!("{class}/Tax.class"), mark, 1);
        assert!(resolve().is_ok());
    }
}
