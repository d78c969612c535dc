# shellcheck shell=bash
# Sourced by the launchers: exports JAVA_HOME as a JDK 25 or later, or says what to install.
# A caller that sets needed_tool=java is content with a runtime.

# Sets major to the Java version in this folder. Every command waits for this, so it starts no process.
read_major() {
  local line
  [ -x "$1/bin/${needed_tool:-javac}" ] && [ -r "$1/release" ] || return 1
  while IFS= read -r line || [ -n "$line" ]; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      major=${BASH_REMATCH[1]}
      return
    fi
  done <"$1/release"
  return 1
}

run_maven() {
  if ! command -v mvn >/dev/null; then
    echo "platter: Maven was not found; install the maven package (3.8 or later)." >&2
    exit 1
  fi
  # Maven's own libraries would otherwise make the JVM print warnings.
  export MAVEN_OPTS="--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}"
  exec mvn --batch-mode --no-transfer-progress "$@"
}

find_jdk() {
  local candidates=("${JAVA_HOME:-}") folders folder tools=() home major newer=
  IFS=: read -ra folders <<<"$PATH"
  for folder in "${folders[@]}"; do
    [ ! -x "$folder/${needed_tool:-javac}" ] || tools+=("$folder/${needed_tool:-javac}")
  done
  if [ ${#tools[@]} -gt 0 ]; then
    mapfile -t tools < <(exec readlink -f "${tools[@]}")
    candidates+=("${tools[@]%/*/*}")
  fi
  candidates+=(/usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /usr/local/*jdk* /opt/java/* /opt/*jdk*
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* "${HOME:-}"/.asdf/installs/java/*
    "${HOME:-}"/.local/share/mise/installs/java/*)
  for home in "${candidates[@]}"; do
    read_major "$home" || continue
    if [ "$major" -eq 25 ]; then
      export JAVA_HOME=$home
      return
    fi
    # The checks hook into javac, so a later JDK is the second choice.
    if [ "$major" -gt 25 ] && [ -z "$newer" ]; then newer=$home; fi
  done
  if [ -z "$newer" ]; then
    echo "platter: no JDK 25 was found; install one (openjdk-25-jdk, java-25-openjdk-devel or Temurin 25), or point JAVA_HOME at it." >&2
    return 1
  fi
  export JAVA_HOME=$newer
}

find_jdk
