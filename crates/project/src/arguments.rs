//! Which of the build's JVM and javac options carry over to a run on the class path, in a JVM of ours.

/// Options whose value may follow as a second argument.
const WITH_VALUE: [&str; 9] = [
    "--add-exports",
    "--add-opens",
    "--add-modules",
    "--add-reads",
    "--patch-module",
    "--module-path",
    "--limit-modules",
    "--enable-native-access",
    "-p",
];
const MODULE_PATH_ONLY: [&str; 5] = ["--add-reads=", "--patch-module=", "--module-path=", "--limit-modules=", "-p="];
const DEBUGGERS: [&str; 3] = ["-agentlib:jdwp", "-Xrunjdwp", "-Xdebug"];
const COVERAGE_AGENTS: [&str; 4] = ["jacoco", "cobertura", "intellij-coverage", "kover"];
const MEANINGFUL_TO_JAVAC: [&str; 6] =
    ["-A", "-parameters", "--enable-preview", "--add-exports=", "--add-modules=", "-proc:none"];

pub fn for_jvm(arguments: &[String]) -> Vec<String> {
    let is_coverage = |argument: &str| {
        let agent = argument.strip_prefix("-javaagent:").and_then(|rest| rest.split('=').next());
        let jar = agent.and_then(|path| path.rsplit(['/', '\\']).next());
        jar.is_some_and(|jar| COVERAGE_AGENTS.iter().any(|name| jar.contains(name)))
    };
    on_class_path(arguments).filter(|it| !is_coverage(it) && !starts_with_any(it, &DEBUGGERS)).collect()
}

pub fn for_compiler(arguments: &[String]) -> Vec<String> {
    let options = on_class_path(arguments).filter(|argument| starts_with_any(argument, &MEANINGFUL_TO_JAVAC));
    let mut processors = Vec::new();
    for name in arguments.windows(2).filter(|pair| pair[0] == "-processor").flat_map(|pair| pair[1].split(',')) {
        if !processors.contains(&name) {
            processors.push(name);
        }
    }
    let naming = (!processors.is_empty()).then(|| ["-processor".to_owned(), processors.join(",")]);
    options.chain(naming.into_iter().flatten()).collect()
}

/// The language level that these options of javac set, which overrides the build's own setting.
pub fn release(arguments: &[String]) -> Option<&str> {
    let at = arguments.iter().rposition(|argument| argument.starts_with("--release"))?;
    arguments[at].strip_prefix("--release=").or(arguments.get(at + 1).map(String::as_str))
}

/// One argument an option, without those that need the module path or a property that nothing defined.
fn on_class_path(arguments: &[String]) -> impl Iterator<Item = String> {
    let mut rest = arguments.iter().map(|argument| without_leading_placeholders(argument));
    let joined = std::iter::from_fn(move || {
        let option = rest.next()?;
        Some(if WITH_VALUE.contains(&option) { format!("{option}={}", rest.next()?) } else { option.to_owned() })
    });
    joined
        .filter(|argument| !argument.is_empty() && !argument.contains("${") && !argument.contains("@{"))
        .filter(|argument| !starts_with_any(argument, &MODULE_PATH_ONLY))
        .filter_map(|argument| with_jdk_modules_only(&argument))
}

/// A plugin that we do not run would have filled in `@{argLine}`.
fn without_leading_placeholders(argument: &str) -> &str {
    let placeholder = argument.strip_prefix("${").or_else(|| argument.strip_prefix("@{"));
    placeholder.and_then(|rest| rest.split_once('}')).map_or(argument, |(_, rest)| without_leading_placeholders(rest))
}

/// On the class path the project's own modules do not exist, and its code is in the unnamed one.
fn with_jdk_modules_only(argument: &str) -> Option<String> {
    let is_jdk = |module: &&str| starts_with_any(module, &["java.", "jdk."]);
    match argument.split_once('=') {
        Some(("--add-modules", modules)) => {
            let kept: Vec<_> = modules.split(',').filter(is_jdk).collect();
            (!kept.is_empty()).then(|| format!("--add-modules={}", kept.join(",")))
        }
        Some((option @ ("--add-opens" | "--add-exports"), value)) => {
            value.split('=').next().filter(is_jdk).map(|package| format!("{option}={package}=ALL-UNNAMED"))
        }
        _ => Some(argument.to_owned()),
    }
}

fn starts_with_any(text: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| text.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(filter: fn(&[String]) -> Vec<String>, before: &str, after: &str) {
        let arguments: Vec<_> = before.split(' ').map(String::from).collect();
        assert_eq!(filter(&arguments).join(" "), after);
    }

    #[test]
    fn undefined_properties_are_dropped() {
        check(for_jvm, "@{argLine} ${a}${b}-Xmx1g -javaagent:${agent} -Dk=v", "-Xmx1g -Dk=v");
    }

    #[test]
    fn coverage_and_debugging_agents_are_dropped_but_others_stay() {
        check(
            for_jvm,
            "-javaagent:/r/org.jacoco.agent.jar=destfile=x -agentlib:jdwp=server=y -javaagent:/jacoco/mockito.jar",
            "-javaagent:/jacoco/mockito.jar",
        );
    }

    #[test]
    fn module_options_are_fitted_to_the_class_path() {
        check(
            for_jvm,
            "--add-opens java.base/java.lang=shop --add-opens=shop/shop.a=ALL-UNNAMED --add-reads shop=b \
             --add-modules shop,jdk.httpserver",
            "--add-opens=java.base/java.lang=ALL-UNNAMED --add-modules=jdk.httpserver",
        );
    }

    #[test]
    fn the_release_is_read_in_both_spellings() {
        for line in ["-g --release 11 -nowarn", "--release=8 --release=11"] {
            assert_eq!(release(&line.split(' ').map(String::from).collect::<Vec<_>>()), Some("11"));
        }
    }

    #[test]
    fn javac_keeps_only_what_changes_the_meaning() {
        check(for_compiler, "-Werror -Xlint:all -parameters -Xplugin:ErrorProne -Akey=1", "-parameters -Akey=1");
        check(for_compiler, "-processor a.B,c.D -g -processor c.D,e.F", "-processor a.B,c.D,e.F");
    }
}
