# DESTDIR, PREFIX and LIBDIR place every file, and uninstall takes exactly those away.
. tests/install/common.sh

lib=lib/x86_64-linux-gnu
set -- DESTDIR="$work/a root" PREFIX=/usr LIBDIR=/usr/$lib
mkdir -p "a root/usr/bin"
touch "a root/usr/bin/other"
run_make install "$@"

cd "a root/usr"
version=$(bin/mcflow --version | cut -d ' ' -f 2)
find . ! -type d | cut -c 3- | LC_ALL=C sort >"$work/found"
diff - "$work/found" <<END
bin/mcflow
bin/other
include/mcflow.f90
include/mcflow.h
include/mcflow/detail.hpp
include/mcflow/lemon.hpp
$lib/cmake/mcflow/mcflow-config-version.cmake
$lib/cmake/mcflow/mcflow-config.cmake
$lib/libmcflow.a
$lib/libmcflow.so
$lib/libmcflow.so.${version%%.*}
$lib/libmcflow.so.$version
$lib/mcflow/cs2
$lib/pkgconfig/mcflow.pc
share/bash-completion/completions/mcflow
share/doc/mcflow/LICENSE-APACHE
share/doc/mcflow/LICENSE-MIT
share/fish/vendor_completions.d/mcflow.fish
share/man/man1/mcflow.1
share/zsh/site-functions/_mcflow
END
[ -f $lib/libmcflow.so ] || fail "the soname links lead nowhere"
! grep -rl "$work" $lib/pkgconfig $lib/cmake || fail "DESTDIR is written in a file"
libdir=$(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --variable=libdir mcflow)
[ "$libdir" = /usr/$lib ] || fail "libdir is $libdir"
grep -q '^\.TH' share/man/man1/mcflow.1 || fail "the man page has no title"
bash -n share/bash-completion/completions/mcflow
printf 'p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 7\n' >"$work/one.min"
bin/mcflow solve "$work/one.min" | grep -qx 's 21'
$lib/mcflow/cs2 <"$work/one.min" | grep -q '^s  *21$'

run_make uninstall "$@"
left=$(find . ! -type d -o -name '*mcflow*')
[ "$left" = ./bin/other ] || fail "uninstall left $left"
