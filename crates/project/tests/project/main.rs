//! Resolves small projects with the real JDK, Maven and Gradle.

mod given_classpath;
#[cfg(unix)]
mod gradle;
#[cfg(unix)]
mod gradle_features;
mod maven;
#[cfg(unix)]
mod maven_faults;
#[cfg(unix)]
mod maven_settings;
mod other_languages;
mod scratch;
#[cfg(unix)]
#[path = "../../../../tests/tools/wrapper.rs"]
mod wrapper;
