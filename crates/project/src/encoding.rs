//! The source encoding that a project declares, read from its build files without running them.

use std::fs;
use std::path::Path;

use crate::build::Build;
use crate::{BuildTool, gradle, maven, text};

/// Blind to what only the build tool can know, such as a parent POM in a repository. [`crate::Module`] has that.
pub fn declared_encoding(file: &Path) -> Option<String> {
    let build = Build::around(&std::path::absolute(file).ok()?)?;
    if build.tool == BuildTool::Maven {
        return maven::declared_encoding(&build.module);
    }
    let folders = build.module.ancestors().take_while(|folder| folder.starts_with(&build.root));
    let mut scripts = folders.flat_map(|folder| gradle::BUILD_FILES.map(|name| folder.join(name))).flat_map(fs::read);
    scripts.find_map(|script| in_gradle_script(&text::decode(&script, None).ok()?.text))
}

/// Finds `options.encoding = 'X'` in either language.
fn in_gradle_script(script: &str) -> Option<String> {
    script.lines().filter(|line| !line.to_lowercase().contains("javadoc")).find_map(|line| {
        let code = line.split("//").next()?;
        let (options, rest) = code.split_once(".encoding")?;
        let value = rest.trim_start_matches([' ', '=', '(']).strip_prefix(['"', '\''])?.split(['"', '\'']).next()?;
        (options.trim_end_matches('*').ends_with("options") && !value.contains('$')).then(|| value.to_owned())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_compilers_encoding_counts_in_a_gradle_script() {
        let script = r#"
            javadoc.options.encoding = 'UTF-16'
            // options.encoding = 'UTF-8'
            tasks.withType<JavaCompile> { options.encoding = "windows-1252" }"#;
        assert_eq!(in_gradle_script(script).as_deref(), Some("windows-1252"));
        assert_eq!(in_gradle_script("[compileJava]*.options*.encoding = 'GBK'").as_deref(), Some("GBK"));
        assert_eq!(in_gradle_script("options.encoding = charset"), None);
    }
}
