# shellcheck shell=bash
# Sourced after common.sh: builds for other systems on Debian for x86-64, with every library linked in.
# What it fetches goes into build/cross, but for Debian's packages.
cross=$PWD/build/cross
python_versions=(3.10 3.11 3.12 3.13 3.14)
glibc_sysroot=$cross/gcc/x86_64-conda-linux-gnu/sysroot

# Debian's sources of the libraries that have to be compiled, and its headers of the others.
fetch_libraries() {
  local folder=$cross/libraries mirror package header
  [[ ! -e $folder/fetched ]] || return 0
  install_packages "${program_packages[@]}" dpkg-dev
  rm -rf "$folder"
  mkdir -p "$folder"/{apt/lists/partial,include}
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [[ $mirror ]] || { echo "This needs Debian, with its lists of packages. Run it in a container of debian:12" >&2; exit 2; }
  echo "deb-src $mirror $(. /etc/os-release && echo "$VERSION_CODENAME") main" >"$folder/apt/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$folder/apt/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$folder/apt/lists" -o "Dir::Cache=$folder/apt" -o APT::Sandbox::User="$(id -un)")
  "${apt[@]}" update
  for package in highway fmtlib pugixml utf8proc zlib; do
    (cd "$folder/apt" && "${apt[@]}" source "$package" >/dev/null && mv "$package"-*/ "../$package")
  done
  # A compiler for another system must not see the rest of /usr/include.
  for header in Random123 cxxopts.hpp nlohmann xxhash.h eigen3/Eigen boost; do
    ln -s "/usr/include/$header" "$folder/include/"
  done
  touch "$folder/fetched"
}

# fetch_pythons PLATFORM: sets `pythons` to their folders, as CMake takes a list.
fetch_pythons() {
  local version
  pythons=
  for version in "${python_versions[@]}"; do
    from_conda_forge "$cross/python-$1/$version" --platform "$1" "python=$version"
    pythons+="${pythons:+;}$cross/python-$1/$version"
  done
}

# use_zig NAME TARGET: sets `compilers` to CMake's options for it.
use_zig() {
  local tools=$cross/zig-$1 tool
  zig_home=$("$python" -c 'import os, ziglang; print(os.path.dirname(ziglang.__file__))')
  mkdir -p "$tools"
  for tool in cc c++ ar ranlib; do
    # Every Mac with one of Apple's processors has what the M1 has.
    printf '#!/bin/sh\nexec "%s/zig" %s %s "$@"\n' "$zig_home" "$tool" \
      "$([[ $tool == c* ]] && echo "-target $2 -mcpu=apple_m1 -g0")" >"$tools/$tool"
    chmod +x "$tools/$tool"
  done
  compilers=("-DCMAKE_C_COMPILER=$tools/cc" "-DCMAKE_CXX_COMPILER=$tools/c++" "-DCMAKE_AR=$tools/ar"
    "-DCMAKE_RANLIB=$tools/ranlib" -DCMAKE_EXE_LINKER_FLAGS=-s)
}

# cross_build NAME [CMAKE OPTION...] builds into build/cross/NAME, all of it unless `only` names a target.
cross_build() {
  local folder=$cross/libraries options=() name
  fetch_libraries
  for name in random123 cxxopts json xxhash eigen3 boost_math; do options+=("-D${name}_INCLUDE_DIR=$folder/include"); done
  for name in HIGHWAY=highway FMT=fmtlib PUGIXML=pugixml UTF8PROC=utf8proc ZLIB=zlib MINIZIP=zlib; do
    options+=("-DFETCHCONTENT_SOURCE_DIR_${name%=*}=$folder/${name#*=}")
  done
  cmake -B "$cross/$1" -G Ninja --log-level=WARNING -Wno-dev -DASSORTSIM_QUICK_BUILD=ON -DASSORTSIM_OWN_LIBRARIES=ON -DASSORTSIM_TESTS=OFF \
    "-DASSORTSIM_RELEASE_PYBIND11=$("$python" -c 'import pybind11; print(pybind11.get_include())')" \
    "-DCMAKE_CXX_FLAGS=-ffile-prefix-map=$PWD/=" "${options[@]}" "${@:2}"
  cmake --build "$cross/$1" --parallel "$(cores)" ${only:+--target "$only"}
}

build_for_linux() (
  from_conda_forge "$cross/gcc" gxx_linux-64=12 sysroot_linux-64=2.28
  export CC=$cross/gcc/bin/x86_64-conda-linux-gnu-gcc CXX=$cross/gcc/bin/x86_64-conda-linux-gnu-g++
  export CUDAHOSTCXX=$CXX
  # This compiler would write its own folder into every program, as a place to look for libraries.
  sed -i 's| %{!static:-rpath [^}]*}||' "$cross"/gcc/lib/gcc/x86_64-conda-linux-gnu/*/specs
  use_cuda "$packaged_cuda"
  fetch_pythons linux-64
  cross_build linux -DASSORTSIM_CUDA=ON -DASSORTSIM_ALL_CARDS=ON "-DASSORTSIM_RELEASE_PYTHONS=$pythons" \
    "-DCMAKE_EXE_LINKER_FLAGS=-static-libstdc++ -static-libgcc" -DCMAKE_{SHARED,MODULE}_LINKER_FLAGS=-static-libstdc++ \
    -DCMAKE_INSTALL_LIBDIR=lib -DCPACK_SYSTEM_NAME=linux-x86_64 \
    "-DASSORTSIM_MORE_NOTICES=gcc-runtime=$(find "$cross/gcc/share/licenses" -name RUNTIME.LIBRARY.EXCEPTION -print -quit)"
)

build_for_windows() (
  install_packages mingw-w64-common # for its notice
  from_conda_forge "$cross/mingw" gxx_impl_win-64=13
  local tools=$cross/mingw/bin/x86_64-w64-mingw32
  fetch_pythons win-64
  cross_build windows -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 -DCPACK_SYSTEM_NAME=windows-x86_64 \
    "-DCMAKE_C_COMPILER=$tools-gcc" "-DCMAKE_CXX_COMPILER=$tools-g++" "-DCMAKE_RC_COMPILER=$tools-windres" \
    "-DASSORTSIM_RELEASE_PYTHONS=$pythons" \
    "-DASSORTSIM_MORE_NOTICES=mingw-w64=/usr/share/doc/mingw-w64-common/copyright;gcc-runtime=$cross/mingw/share/licenses/gcc/RUNTIME.LIBRARY.EXCEPTION"
)

# build_for_macos [CMAKE OPTION...]
build_for_macos() (
  use_zig macos aarch64-macos.13.0
  cross_build macos -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_SYSTEM_PROCESSOR=arm64 -DCPACK_SYSTEM_NAME=macos-arm64 \
    "${compilers[@]}" "-DCMAKE_INSTALL_NAME_TOOL=$(type -P false)" \
    "-DASSORTSIM_MORE_NOTICES=libcxx=$zig_home/lib/libcxx/LICENSE.TXT;zig=$zig_home/LICENSE" "$@"
)

# The same compiler, C++ library and processor as for macOS, in a form that qemu-user can run.
build_kin_of_macos() (
  use_zig kin aarch64-linux-musl
  only=assortsim_cli cross_build kin -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DASSORTSIM_CUDA=OFF "${compilers[@]}" \
    -DCMAKE_SKIP_RPATH=ON
)
