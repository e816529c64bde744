# shellcheck shell=bash
# What the scripts share: installing what the machine lacks, and building. All of it prints to standard error.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../.." && pwd)

build_packages=(
  g++ cmake ninja-build pkg-config
  coinor-libcbc-dev libboost-dev libcli11-dev libfmt-dev libsqlite3-dev libtree-sitter-dev
  libcurl4-openssl-dev libpg-query-dev libpq-dev libre2-dev
  libuchardet-dev libutf8proc-dev libxxhash-dev nlohmann-json3-dev zlib1g-dev
)

say() {
  printf '%s\n' "$*" >&2
}

# need_packages NAME...: installs those Debian packages that are missing.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    say "This system has no dpkg. If a step fails, install its equivalents of: $*"
    return
  fi
  local name missing=() installed
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for name in "$@"; do
    grep --quiet --line-regexp --fixed-strings "installed $name" <<<"$installed" || missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0

  say "Installing Debian packages: ${missing[*]}"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300) log
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "That needs root. As root, run: apt-get install ${missing[*]}"
      return 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  # One stale source should not stop the install, which says so itself if it cannot go on.
  "${apt[@]}" update </dev/null >&2 || true
  if ! log=$("${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null 2>&1); then
    say "$log"
    return 1
  fi
}

# need_python_tools NAME: puts the tools of scripts/lib/NAME-tools.txt on PATH, from a virtual environment.
need_python_tools() {
  local pins=$root/scripts/lib/$1-tools.txt venv=$root/.cache/$1-tools
  if ! cmp --silent "$pins" "$venv/installed.txt"; then
    need_packages python3-venv
    say "Installing Python tools into $venv: $(xargs <"$pins")"
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$pins" >&2
    cp "$pins" "$venv/installed.txt"
  fi
  PATH=$venv/bin:$PATH
}

# need_node_modules FOLDER
need_node_modules() {
  cmp -s "$1/package-lock.json" "$1/node_modules/.installed" && return
  (cd "$1" && npm ci --no-audit --no-fund --loglevel error >&2 && cp package-lock.json node_modules/.installed)
}

# configure FOLDER OPTION...: a folder keeps its generator, and the options that are not given again.
configure() {
  local folder=$root/$1 first=() log
  shift
  [[ -f $folder/CMakeCache.txt ]] || first=(-G Ninja)
  if ! log=$(cmake -S "$root" -B "$folder" "${first[@]}" "$@" 2>&1); then
    say "$log"
    return 1
  fi
}

# build FOLDER TARGET...
build() {
  local folder=$root/$1
  shift
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@" </dev/null >&2
}

# Brings build/bin/delprop up to date, in silence if it already is.
build_program() {
  need_packages "${build_packages[@]}"
  mkdir -p "$root/build"
  (
    flock 9
    [[ -f $root/build/build.ninja || -f $root/build/Makefile ]] || configure build
    if [[ -x $root/build/bin/delprop ]]; then
      log=$(build build delprop 2>&1) || { say "$log" && exit 1; }
    else
      say "Building build/bin/delprop. The first time takes a few minutes."
      build build delprop delprop_neovim_parser
    fi
  ) 9>"$root/build/.lock"
}
