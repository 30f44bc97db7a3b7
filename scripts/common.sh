# shellcheck shell=bash
# Sourced by the other scripts: moves to the project's root, and installs what is missing.
# The quickstart and the tests have to run with the bash 3.2 of macOS, to which an empty array is an unset one.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Libraries that are absent from a system without apt are fetched by CMake instead.
program_packages=(g++ cmake ninja-build python3-venv libboost-math-dev libcxxopts-dev libeigen3-dev libfmt-dev
  libhwy-dev libminizip-dev libpugixml-dev librandom123-dev libutf8proc-dev libxxhash-dev nlohmann-json3-dev
  zlib1g-dev)
# With these, pip and a plain CMake build work too.
build_packages=("${program_packages[@]}" make git python3-dev)
# For the tests of the R package. Nothing else needs R.
# shellcheck disable=SC2034
r_packages=(r-base-core r-cran-{cli,ggplot2,igraph,jsonlite,knitr,matrix,network,pkgload,processx,remotes,rmarkdown,roxygen2,testthat,withr}
  pandoc locales)
python=$PWD/build/venv/bin/python
# pip compiles nothing below, so Python has to keep what it compiles, or every start takes seconds.
unset PYTHONDONTWRITEBYTECODE

is_macos() { [[ $(uname -s) == Darwin ]]; }
cores() { nproc 2>/dev/null || sysctl -n hw.ncpu; }

# install_with_homebrew PACKAGE..., by their names in Debian. The compiler and git come with Homebrew's own need,
# Apple's command line tools, and CMake fetches the libraries.
install_with_homebrew() {
  command -v brew >/dev/null || { echo "This needs Homebrew. Install it from https://brew.sh, or take a release" >&2; exit 2; }
  local package formula
  for package; do
    case $package in
      cmake | ccache) formula=$package ;;
      ninja-build) formula=ninja ;;
      python3-venv) formula=python ;;
      *) continue ;;
    esac
    brew list --formula "$formula" >/dev/null 2>&1 || { echo "Installing with Homebrew: $formula" && brew install "$formula"; }
  done
  # Apple's own python3 is too old.
  PATH=$(brew --prefix)/bin:$PATH
}

install_packages() {
  if is_macos; then
    install_with_homebrew "$@"
    return
  fi
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt here. Install your system's equivalents of: $*"
    return
  fi
  local missing=() package sudo=()
  for package; do
    [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *" installed" ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing with apt: ${missing[*]}"
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# install_python_packages [LIST...]: the package's own needs, and those of any further lists.
install_python_packages() {
  local list stamp
  for list in requirements.txt "$@"; do
    stamp=build/venv/installed-${list//\//-}
    cmp -s "$list" "$stamp" && continue
    echo "Installing into build/venv with pip: $(grep -v '^#' "$list" | xargs)"
    [[ -x $python && -e build/venv/bin/pip ]] || python3 -m venv build/venv
    "$python" -m pip install --quiet --disable-pip-version-check --no-compile -r "$list"
    cp "$list" "$stamp"
  done
}

# build PRESET [CMAKE OPTION...]
build() {
  # Homebrew's libraries are of other versions than those that we test.
  if is_macos; then set -- "$@" -DASSORTSIM_OWN_LIBRARIES=ON; fi
  cmake --preset "$@" --log-level=STATUS | grep -E 'CUDA engine|fetching'
  cmake --build --preset "$1" --parallel "$(cores)"
}

# from_conda_forge FOLDER [OPTION...] PACKAGE...: installs them there, unless that has been done.
from_conda_forge() {
  local conda
  [[ ! -e $1/conda-meta/whole ]] || return 0
  conda=$(type -P micromamba mamba conda | head -n 1) || true
  [[ $conda ]] || { echo "This needs from conda-forge: ${*:2}. Put micromamba or conda on PATH" >&2; exit 2; }
  echo "Installing into ${1#"$PWD"/} from conda-forge: ${*:2}"
  rm -rf "$1"
  "$conda" create --yes --quiet --override-channels --channel conda-forge --prefix "$@"
  touch "$1/conda-meta/whole"
}

# use_cuda VERSION: makes that toolkit the one that CMake and ptxrun use. Unless it is the one on PATH, it comes
# from conda-forge, into build/.
use_cuda() {
  if [[ $(nvcc --version 2>/dev/null) == *"release $1,"* ]]; then
    CUDACXX=$(command -v nvcc)
  else
    from_conda_forge "$PWD/build/cuda-$1" "cuda-version=$1" cuda-nvcc-impl cuda-nvcc-tools cuda-cudart-dev cuda-cudart-static cuda-cccl
    CUDACXX=$PWD/build/cuda-$1/bin/nvcc
  fi
  CUDA_HOME=$(realpath "${CUDACXX%/*}/..")
  export CUDACXX CUDA_HOME
}

# The last CUDA that compiles for the V100. What it builds runs on driver 525 or later.
# shellcheck disable=SC2034
packaged_cuda=12.9
