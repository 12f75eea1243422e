# Clients build by CMake, shared and static, from a prefix that has moved since it was installed.
. tests/install/common.sh

run_make install PREFIX="$work/first"
mv first "moved prefix"
cp "$root/tests/install/cmake/CMakeLists.txt" "$root/fortran-examples/solve.f90" .

# usage: build FOLDER FORTRAN-COMPILER OPTION...
build() {
    folder=$1 compiler=$2
    shift 2
    FC=$compiler cmake -S . -B "$folder" -DCMAKE_PREFIX_PATH="$work/moved prefix" "$@" >/dev/null
    cmake --build "$folder" >/dev/null
}

# C users need no Fortran compiler.
build c false
solves c/solve
is_static c/solve-static
solves c/solve-static

build fortran "$FC" -DWITH_FORTRAN=ON
fortran/solve-fortran >/dev/null
