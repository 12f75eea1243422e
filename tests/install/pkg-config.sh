# Clients build by pkg-config, shared and static, under a prefix that has a space in it.
. tests/install/common.sh

prefix="$work/my prefix"
run_make install PREFIX="$prefix"
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
pkg-config --validate mcflow
[ "mcflow $(pkg-config --modversion mcflow)" = "$("$prefix/bin/mcflow" --version)" ]

eval "$CC solve.c $(pkg-config --cflags --libs mcflow) -o shared"
solves env LD_LIBRARY_PATH="$prefix/lib" ./shared

eval "$CC -static solve.c $(pkg-config --static --cflags --libs mcflow) -Wl,--fatal-warnings -o static"
solves ./static

eval "$CC solve.c $(pkg-config --cflags mcflow) $(pkg-config --variable=libdir mcflow)/libmcflow.a \
    -lpthread -ldl -lm -o mixed"
is_static mixed
solves ./mixed
