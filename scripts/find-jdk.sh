# shellcheck shell=bash
# Sourced by `platter` and `build`: exports JAVA_HOME as a JDK 25 or later, or says what to install.

jdk_major() {
  [ -x "$1/bin/javac" ] && [ -r "$1/release" ] && sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

find_jdk() {
  local candidates=("${JAVA_HOME:-}") javac home major newer=
  while IFS= read -r javac; do
    candidates+=("$(dirname "$(dirname "$(readlink -f "$javac")")")")
  done < <(type -aP javac || true)
  candidates+=(/usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /usr/local/*jdk* /opt/java/* /opt/*jdk*
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* "${HOME:-}"/.asdf/installs/java/*
    "${HOME:-}"/.local/share/mise/installs/java/*)
  for home in "${candidates[@]}"; do
    major=$(jdk_major "$home") || continue
    if [ "${major:-0}" -eq 25 ]; then
      export JAVA_HOME=$home
      return
    fi
    # The checks hook into javac, so a later JDK is the second choice.
    if [ "${major:-0}" -gt 25 ] && [ -z "$newer" ]; then newer=$home; fi
  done
  if [ -z "$newer" ]; then
    echo "platter: no JDK 25 was found; install one (openjdk-25-jdk, java-25-openjdk-devel or Temurin 25), or point JAVA_HOME at it." >&2
    return 1
  fi
  export JAVA_HOME=$newer
}

find_jdk
