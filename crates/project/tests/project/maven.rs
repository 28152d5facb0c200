//! A Maven build with several modules, none of them installed.

use stubcoder_project::{declared_encoding, diagnose};

use crate::scratch::Scratch;

const TEST: &str = "till/src/test/java/till/TillTest.java";

fn already_built() -> Scratch {
    let project = Scratch::copy_of("three_maven_modules");
    project.write("stock/target/classes/stock/Stock.class", "");
    project.write("till/target/classes/till/Till.class", "");
    project
}

#[test]
fn a_built_module_is_described_as_surefire_would_run_it_and_left_untouched() {
    let project = already_built();
    let before = project.listing();
    let module = project.resolve(TEST).unwrap();
    assert_eq!(project.listing(), before);

    assert_eq!(module.project_root, project.root);
    assert_eq!(
        project.short([&module.root, &module.build_folder, &module.working_folder]),
        ["till", "till/target", "till/src/test"]
    );
    let classpath = project.short(&module.classpath);
    assert_eq!(
        classpath[..6],
        [
            "till/target/test-classes",
            "till/src/test/resources",
            "till/target/classes",
            "stock/target/classes",
            "stock/target/test-classes",
            "junit-jupiter-api-5.11.4.jar"
        ]
    );
    assert_eq!(
        classpath[classpath.len() - 3..],
        ["junit-jupiter-engine-5.11.4.jar", "junit-platform-engine-1.11.4.jar", "junit-platform-launcher-1.11.4.jar"]
    );
    let mockito = module.classpath.iter().find(|jar| jar.ends_with("mockito-core-4.11.0.jar")).unwrap();
    let repository = mockito.ancestors().nth(5).unwrap();
    // Maven 4 adds properties of its own.
    let jvm_args: Vec<_> = module.jvm_args.iter().filter(|it| !it.starts_with("-Dsession.")).collect();
    assert_eq!(
        jvm_args,
        [
            "-ea",
            "-Dgreeting=good day",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            &format!("-Dagent={}", mockito.display()),
            &format!("-Dbasedir={}", module.root.display()),
            &format!("-DlocalRepository={}", repository.display()),
            "-Dshop.name=till",
        ]
    );
    assert!(module.environment.contains(&("SHOP_MODE".into(), "test".into())));
    assert_eq!((module.release, module.encoding.as_deref()), (Some(11), Some("ISO-8859-1")));
    assert_eq!(module.compiler_args, ["-Acurrency=EUR", "-parameters"]);
    assert_eq!(project.short(&module.processor_path)[..2], ["junit-4.13.2.jar", "hamcrest-core-1.3.jar"]);
    assert_eq!(module.frameworks.jupiter.unwrap().text, "5.11.4");
}

#[test]
fn surefire_has_the_last_word_on_properties_and_on_the_classpath_of_a_run() {
    let project = already_built();
    let settings = "<classpathDependencyExcludes><it>org.objenesis:*</it></classpathDependencyExcludes>\
        <additionalClasspathDependencies><it><groupId>org.ow2.asm</groupId><artifactId>asm</artifactId><version>9.9</version></it>\
        </additionalClasspathDependencies>\
        <properties><configurationParameters>junit.a = 1\njunit.b: 2</configurationParameters></properties>\
        <systemPropertyVariables><unset>${env.NO_SUCH_VARIABLE}</unset><file.encoding>UTF-16</file.encoding>";
    let pom = std::fs::read_to_string(project.path("till/pom.xml")).unwrap();
    project.write("till/pom.xml", pom.replace("<systemPropertyVariables>", settings));
    project.write(".mvn/maven.config", "-Dshop.name=kiosk");
    let module = project.resolve(TEST).unwrap();

    for argument in ["-Djunit.a=1", "-Djunit.b=2", "-Dunset=", "-Dshop.name=kiosk"] {
        assert!(module.jvm_args.contains(&argument.to_owned()), "{argument} in {:?}", module.jvm_args);
    }
    assert!(module.jvm_args.iter().all(|it| !it.starts_with("-Dfile.encoding") && !it.starts_with("-Dmaven.")));
    assert_eq!(project.short(&module.compile_only), ["objenesis-3.3.jar"]);
    assert_eq!(project.short(&module.run_only), ["asm-9.9.jar"]);
    assert!(module.classpath.contains(&module.run_only[0]) && !module.classpath.contains(&module.compile_only[0]));
}

#[test]
fn a_module_that_was_never_built_gets_its_main_code_built_without_the_checks() {
    let project = Scratch::copy_of("three_maven_modules");
    let module = project.resolve(TEST).unwrap();

    assert!(project.path("till/target/classes/till/Till.class").exists());
    assert!(project.path("till/target/test-classes/prices.properties").exists());
    assert!(!project.path("unrelated/target").exists());
    assert_eq!(
        project.stale(&module),
        [
            "stock/src/test/java/stock/Samples.java",
            "stock/target/generated-sources/templates/java/stock/Generated.java",
            TEST
        ]
    );

    std::fs::remove_dir_all(project.path("till/target")).unwrap();
    let of_sibling = || project.listing().into_iter().filter(|(path, _)| path.starts_with(project.path("stock")));
    let before: Vec<_> = of_sibling().collect();
    project.resolve(TEST).unwrap();
    assert!(project.path("till/target/classes/till/Till.class").exists(), "a cleaned module is built again");
    assert!(of_sibling().eq(before), "against a sibling that is left alone");
}

#[test]
fn main_code_that_does_not_compile_is_only_stale() {
    let project = Scratch::copy_of("three_maven_modules");
    project.write("stock/code/stock/Stock.java", "package stock; interface Stock {");
    let module = project.resolve(TEST).unwrap();
    assert!(project.stale(&module).contains(&"stock/code/stock/Stock.java".to_owned()));
}

#[cfg(unix)]
#[test]
fn paths_go_through_the_link_that_the_file_was_opened_by() {
    let project = already_built();
    let elsewhere = Scratch::empty();
    std::os::unix::fs::symlink(&project.root, elsewhere.path("link")).unwrap();
    let module = elsewhere.resolve(&format!("link/{TEST}")).unwrap();
    assert_eq!(elsewhere.short([&module.project_root, &module.root]), ["link", "link/till"]);
    assert!(module.classpath.contains(&elsewhere.path("link/stock/target/classes")));
    assert!(elsewhere.stale(&module).contains(&format!("link/{TEST}")));
}

#[test]
fn the_encoding_is_read_from_a_parent_without_maven() {
    let project = Scratch::copy_of("three_maven_modules");
    assert_eq!(declared_encoding(&project.path(TEST)).as_deref(), Some("ISO-8859-1"));
}

#[test]
fn the_doctor_lists_what_it_found_and_what_is_missing() {
    let project = already_built();
    let checks = diagnose(&project.path("stock"), &[], None);
    let found = |subject| checks.iter().find(|check| check.subject == subject).and_then(|check| check.found.as_deref());
    assert!(found("Build tool").unwrap().contains("Maven"));
    assert_eq!(found("Language level"), Some("11"));
    let problems: Vec<_> = checks.iter().filter(|check| check.remedy.is_some()).map(|check| &check.subject).collect();
    assert_eq!(problems, ["Mockito", "Test framework"]);
}
