# The names that macOS gets. The library is a stand-in, and Apple's tool only records its arguments.
. tests/install/common.sh

mkdir -p target/release tools
cp "$STAGE/bin/mcflow" target/release
echo shared >target/release/libmcflow.dylib
echo static >target/release/libmcflow.a
printf '#!/bin/sh\necho "$1 $2" >>"$3"\n' >tools/install_name_tool
chmod +x tools/install_name_tool
PATH=$work/tools:$PATH
set -- SYSTEM=Darwin CARGO_TARGET_DIR="$work/target" PROFILE=release DESTDIR="$work/root" PREFIX=/opt/x
run_make install "$@"

cd root/opt/x
version=$(bin/mcflow --version | cut -d ' ' -f 2)
major=${version%%.*}
[ "$(readlink lib/libmcflow.dylib)" = "libmcflow.$major.dylib" ] || fail "the plain name is no link"
[ "$(readlink "lib/libmcflow.$major.dylib")" = "libmcflow.$version.dylib" ] || fail "nor is the major one"
printf 'shared\n-id /opt/x/lib/libmcflow.%s.dylib\n' "$major" | diff - lib/libmcflow.dylib
grep -q static lib/libmcflow.a
grep -q "libmcflow.$version.dylib" lib/cmake/mcflow/mcflow-config.cmake
! find . | grep '\.so' || fail "those are Linux's names"

run_make uninstall "$@"
[ -z "$(find . ! -type d)" ] || fail "uninstall left $(find . ! -type d)"
