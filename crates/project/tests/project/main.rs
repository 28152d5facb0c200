//! Resolves small projects with the real JDK, Maven and Gradle.

mod given_classpath;
mod gradle;
mod maven;
#[cfg(unix)]
mod maven_faults;
mod scratch;
