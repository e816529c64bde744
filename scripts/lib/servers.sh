# shellcheck shell=bash
# The engines that delprop reads from: installing them into .cache/. tests/servers starts and stops them.
# Source setup.sh first.

duckdb_version=2.0.0-r.1
trino_version=476
trino_java=24 # The oldest that runs that Trino.

# Puts DuckDB's library where build/bin/delprop looks for it. Debian has no build; DuckDB's npm package holds one.
# shellcheck disable=SC2154 # setup.sh sets root.
need_duckdb() {
  local folder=$root/.cache/duckdb-$duckdb_version processor=x64
  if [[ ! -f $folder/libduckdb.so ]]; then
    command -v npm >/dev/null || need_packages npm
    [[ $(uname -m) != aarch64 ]] || processor=arm64
    say "Installing DuckDB's library into $folder"
    rm -rf "$folder.part" && mkdir -p "$folder.part"
    (cd "$folder.part" &&
      tar xzf "$(npm pack --silent "@duckdb/node-bindings-linux-$processor@$duckdb_version")" \
        --strip-components 1 package/libduckdb.so package/LICENSE && rm ./*.tgz) || return
    mv -T "$folder.part" "$folder"
  fi
  mkdir -p "$root/build/lib"
  ln -sfn "$folder/libduckdb.so" "$root/build/lib/libduckdb.so"
}

need_postgres() {
  need_packages postgresql libpq5
}

# Links .cache/java to a JDK that is new enough: one of the machine's, else conda-forge's.
need_java() {
  local link=$root/.cache/java home version
  [[ ! -x $link/bin/java ]] || return 0
  mkdir -p "$root/.cache"
  for home in "${JAVA_HOME:-}" /usr/lib/jvm/*; do
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release" 2>/dev/null || true)
    if ((${version:-0} >= trino_java)); then
      ln -sfn "$home" "$link"
      return
    fi
  done
  if ! command -v micromamba >/dev/null; then
    say "Trino needs Java $trino_java or later, which Debian 12 lacks. Set JAVA_HOME to one, or install micromamba."
    return 1
  fi
  say "Installing Java into $root/.cache/openjdk"
  micromamba create --yes --quiet --prefix "$root/.cache/openjdk" --channel conda-forge openjdk=25 >&2
  ln -sfn "$root/.cache/openjdk/lib/jvm" "$link"
}

# Links .cache/trino to a server that has only the plugins which the tests use.
need_trino() {
  local folder=$root/.cache/trino-$trino_version name
  need_java || return
  need_packages libcurl4 openssl
  if [[ ! -d $folder ]]; then
    command -v mvn >/dev/null || need_packages maven
    need_packages unzip
    say "Installing Trino into $folder"
    rm -rf "$folder.part" && mkdir -p "$folder.part/plugin"
    (
      cd "$folder.part" || exit
      fetch() {
        mvn --quiet --batch-mode dependency:copy -DoutputDirectory=. "-Dartifact=io.trino:trino-$1:$trino_version:$2" >&2
      }
      fetch server-core tar.gz && tar xzf ./*.tar.gz --strip-components 1 && rm -r ./*.tar.gz plugin/* || exit
      for name in tpch memory; do
        fetch "$name" zip && unzip -q ./*.zip -d plugin && rm ./*.zip || exit
      done
    ) || return
    mv -T "$folder.part" "$folder"
  fi
  ln -sfn "$folder" "$root/.cache/trino"
}

# All that tests/servers and the SQL benchmarks need.
need_servers() {
  need_duckdb && need_postgres && need_trino
}
