//! How a module writes its tests, by the majority of some of them.

use crate::{File, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framework {
    Jupiter,
    JUnit4,
    TestNg,
}

/// What the module's classpath offers.
pub struct Libraries {
    /// The newest first. There is at least one.
    pub frameworks: Vec<Framework>,
    pub has_assertj: bool,
    pub has_mockito_extension: bool,
    /// JUnit 4 has it from 4.13 on.
    pub has_assert_throws: bool,
}

/// The form of a test's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// `refundThrowsWhenUnpaid`
    Plain,
    /// `refundShouldThrowWhenUnpaid`
    Should,
    /// `testRefundThrowsWhenUnpaid`
    Prefixed,
    /// `refund_throws_whenUnpaid`
    Parted,
}

pub struct Habits {
    pub(crate) framework: Framework,
    pub(crate) uses_assertj: bool,
    pub(crate) naming: Naming,
    pub(crate) libraries: Libraries,
    /// The file whose layout and form of stubs a new one takes.
    pub(crate) exemplar: Option<File>,
}

impl Framework {
    pub(crate) fn test(self) -> &'static str {
        match self {
            Self::Jupiter => "org.junit.jupiter.api.Test",
            Self::JUnit4 => "org.junit.Test",
            Self::TestNg => "org.testng.annotations.Test",
        }
    }

    pub(crate) fn set_up(self) -> &'static str {
        match self {
            Self::Jupiter => "org.junit.jupiter.api.BeforeEach",
            Self::JUnit4 => "org.junit.Before",
            Self::TestNg => "org.testng.annotations.BeforeMethod",
        }
    }

    pub(crate) fn tear_down(self) -> &'static str {
        match self {
            Self::Jupiter => "org.junit.jupiter.api.AfterEach",
            Self::JUnit4 => "org.junit.After",
            Self::TestNg => "org.testng.annotations.AfterMethod",
        }
    }

    pub(crate) fn assertions(self) -> &'static str {
        match self {
            Self::Jupiter => "org.junit.jupiter.api.Assertions",
            Self::JUnit4 => "org.junit.Assert",
            Self::TestNg => "org.testng.Assert",
        }
    }

    /// What its test classes and methods must be.
    pub(crate) fn modifier(self) -> &'static str {
        if self == Self::Jupiter { "" } else { "public " }
    }

    fn of(file: &File) -> Self {
        let text = file.text();
        match () {
            () if text.contains("org.junit.jupiter.") => Self::Jupiter,
            () if text.contains("org.testng.") => Self::TestNg,
            () => Self::JUnit4,
        }
    }
}

impl Naming {
    fn of(name: &str) -> Self {
        match () {
            () if name.contains('_') => Self::Parted,
            () if name.starts_with("test") => Self::Prefixed,
            () if name.to_lowercase().contains("should") => Self::Should,
            () => Self::Plain,
        }
    }
}

impl Habits {
    /// The `samples` are files of tests, the nearest first.
    pub fn of(samples: &[File], libraries: Libraries) -> Self {
        let frameworks = samples.iter().map(Framework::of).filter(|it| libraries.frameworks.contains(it));
        let framework = commonest(frameworks.collect()).unwrap_or(libraries.frameworks[0]);
        let tests = samples.iter().flat_map(File::methods).filter(Method::is_test);
        let alike = || samples.iter().filter(|it| Framework::of(it) == framework);
        Self {
            framework,
            uses_assertj: libraries.has_assertj
                && commonest(samples.iter().map(|it| it.text().contains("org.assertj.")).collect()) == Some(true),
            naming: commonest(tests.map(|it| Naming::of(&it.name)).collect()).unwrap_or(Naming::Plain),
            exemplar: alike().find(|it| !it.stub_ranges().is_empty()).or_else(|| alike().next()).cloned(),
            libraries,
        }
    }
}

/// The earlier wins a tie.
fn commonest<T: PartialEq + Copy>(all: Vec<T>) -> Option<T> {
    all.iter().rev().max_by_key(|it| all.iter().filter(|other| other == it).count()).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn habits(files: &[(&str, &str)]) -> Habits {
        let file = |(import, name): &(&str, &str)| {
            File::parse(&format!("{import} class T {{ @Test void {name}() {{}} }}")).unwrap()
        };
        let frameworks = vec![Framework::Jupiter, Framework::JUnit4];
        let libraries =
            Libraries { frameworks, has_assertj: true, has_mockito_extension: true, has_assert_throws: true };
        Habits::of(&files.iter().map(file).collect::<Vec<_>>(), libraries)
    }

    #[test]
    fn the_majority_decides_and_a_library_that_no_test_uses_is_left_alone() {
        let old = "import org.junit.Test;";
        let found = habits(&[("import org.junit.jupiter.api.Test;", "sells"), (old, "testSells"), (old, "testBuys")]);
        assert_eq!((found.framework, found.naming, found.uses_assertj), (Framework::JUnit4, Naming::Prefixed, false));
    }

    #[test]
    fn a_module_without_tests_gets_its_newest_framework() {
        assert_eq!(habits(&[]).framework, Framework::Jupiter);
    }
}
