//! What a Maven build can say beyond its dependencies: toolchains, Failsafe, processors, and Maven 4's subprojects.

use std::fs;

use crate::scratch::{Scratch, xml_of};
use crate::wrapper;

const TEST: &str = "src/test/java/LoneTest.java";

fn dependency(coordinates: &str, scope: &str) -> String {
    format!("<dependency>{}<scope>{scope}</scope></dependency>", xml_of(coordinates))
}

/// A plugin of Maven's own, with one execution of a goal unless that is empty.
fn plugin(name: &str, goal: &str, configuration: &str) -> String {
    let execution = format!("<executions><execution><goals><goal>{goal}</goal></goals></execution></executions>");
    format!(
        "<plugin><artifactId>maven-{name}-plugin</artifactId><version>3.2.0</version>\
         <configuration>{configuration}</configuration>{}</plugin>",
        if goal.is_empty() { "" } else { &execution }
    )
}

/// It counts as built, so no plugin runs.
fn write_module(project: &Scratch, dependencies: &str, plugins: &str) {
    project.write("target/classes/Lone.class", "");
    project.write(
        "pom.xml",
        format!(
            "<project><modelVersion>4.0.0</modelVersion>{}<dependencies>{}{dependencies}</dependencies>\
             <build><plugins>{plugins}</plugins></build></project>",
            xml_of("example:lone:1"),
            dependency("org.mockito:mockito-core:4.11.0", "test"),
        ),
    );
}

#[test]
fn tests_run_on_the_toolchain_of_the_module_unless_surefire_has_its_own() {
    let project = Scratch::empty();
    let toolchain = |version: u32| {
        let home = project.fake_jdk(version);
        format!(
            "<toolchain><type>jdk</type><provides><version>{version}</version></provides>\
             <configuration><jdkHome>{}</jdkHome></configuration></toolchain>",
            home.display()
        )
    };
    project.write("toolchains.xml", format!("<toolchains>{}{}</toolchains>", toolchain(12), toolchain(13)));
    project.write(".mvn/maven.config", "--toolchains=toolchains.xml");
    let of_module = plugin("toolchains", "toolchain", "<toolchains><jdk><version>[13,)</version></jdk></toolchains>");
    let of_surefire = plugin("surefire", "", "<jdkToolchain><version>12</version></jdkToolchain>");
    let selected = plugin("toolchains", "select-jdk-toolchain", "<version>13</version>");

    for (plugins, expected) in
        [(of_module.clone(), "jdk-13"), (of_module + &of_surefire, "jdk-12"), (selected, "jdk-13")]
    {
        write_module(&project, "", &plugins);
        assert_eq!(project.short([&project.resolve(TEST).unwrap().jdk.home]), [expected], "{plugins}");
    }
}

#[test]
fn an_integration_test_is_run_as_failsafe_would_and_a_unit_test_as_surefire_would() {
    let project = Scratch::empty();
    let surefire =
        "<argLine>-Dkind=unit</argLine><classpathDependencyScopeExclude>runtime</classpathDependencyScopeExclude>";
    let plugins =
        plugin("surefire", "", surefire) + &plugin("failsafe", "integration-test", "<argLine>-Dkind=whole</argLine>");
    write_module(&project, &dependency("org.apiguardian:apiguardian-api:1.1.2", "compile"), &plugins);
    let (unit, whole) = (project.resolve(TEST).unwrap(), project.resolve("src/test/java/LoneIT.java").unwrap());

    assert_eq!([&unit.jvm_args[1], &whole.jvm_args[1]], ["-Dkind=unit", "-Dkind=whole"]);
    assert_eq!(project.short(&unit.compile_only), ["apiguardian-api-1.1.2.jar"]);
    assert!(!unit.classpath.contains(&unit.compile_only[0]) && whole.classpath.contains(&unit.compile_only[0]));
}

/// The parent lists no module, and neither module has a version of its own.
#[test]
fn maven_4_finds_the_siblings_and_processors_are_named_for_both() {
    let project = Scratch::empty();
    wrapper::write(&project.path("mvnw"), &format!("exec '{}'", wrapper::installed("maven")));
    let pom = |content: &str| format!("<project xmlns=\"http://maven.apache.org/POM/4.1.0\">{content}</project>");
    let parent = pom(&format!("{}<packaging>pom</packaging>", xml_of("example:shop:1")));
    project.write("pom.xml", parent.replace("<project ", "<project root=\"true\" "));
    let lombok = dependency("org.projectlombok:lombok:1.18.42", "provided");
    project.write(
        "stock/pom.xml",
        pom(&format!("<parent/><artifactId>stock</artifactId><dependencies>{lombok}</dependencies>")),
    );
    let dependencies = dependency("example:stock", "compile") + &dependency("org.mockito:mockito-core:4.11.0", "test");
    let compiler = plugin("compiler", "", "<annotationProcessors><it>till.Labels</it></annotationProcessors>");
    project.write(
        "till/pom.xml",
        pom(&format!(
            "<parent/><artifactId>till</artifactId><dependencies>{dependencies}</dependencies>\
             <build><plugins>{compiler}</plugins></build>"
        )),
    );
    for module in ["stock", "till"] {
        fs::create_dir_all(project.path(module).join("target/classes")).unwrap();
    }
    let before = project.listing();
    let module = project.resolve("till/src/test/java/TillTest.java").unwrap();
    assert_eq!(project.listing(), before);

    assert_eq!(module.project_root, project.root);
    assert_eq!(project.short(&module.classpath)[2], "stock/target/classes");
    let lombok = "lombok.launch.AnnotationProcessorHider$";
    let processors = format!("till.Labels,{lombok}AnnotationProcessor,{lombok}ClaimingProcessor");
    assert_eq!(module.compiler_args, ["-processor", &processors]);
}
