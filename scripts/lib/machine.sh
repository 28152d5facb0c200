# Finds what the tests need on this machine, without starting a JVM.

# A run of a build tool is over before the optimising compiler pays off, and takes half the CPU time without it.
quick_start="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
export MAVEN_OPTS=${MAVEN_OPTS:-$quick_start} GRADLE_OPTS=${GRADLE_OPTS:-$quick_start}

missing=()

# Takes a program and the remedy for its absence.
require() {
  command -v "$1" >/dev/null || missing+=("\`$1\` is not on the PATH. $2")
}

stop_if_anything_is_missing() {
  ((${#missing[@]} == 0)) || { printf '%s\n' "${missing[@]}" >&2 && exit 2; }
}

# Prints the home of the first JDK with a feature version in this range.
jdk_between() {
  local on_path home version
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null) || true
  for home in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* ~/.jdks/* ~/.sdkman/candidates/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home; do
    [[ -x $home/bin/javac && -f $home/release ]] || continue
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release")
    if ((${version:-0} >= $1 && ${version:-0} <= $2)); then
      echo "$home"
      return
    fi
  done
  return 1
}

# Prints the path of the gradle on the PATH, if that is of version 4.
gradle_4() {
  local program
  program=$(command -v gradle) &&
    compgen -G "$(dirname "$(readlink -f "$program")")/../lib/gradle-launcher-4.*.jar" >/dev/null &&
    echo "$program"
}
