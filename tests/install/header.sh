# The header compiles alone, twice over and without a warning, as C and as C++.
. tests/install/common.sh

printf '#include <mcflow.h>\n#include <mcflow.h>\n' >twice.c
for compiler in "$CC -std=c99 -Wstrict-prototypes" "$CC -std=c17" "$CXX -std=c++20 -x c++"; do
    $compiler -Wall -Wextra -Wpedantic -Wshadow -Werror -I"$STAGE/include" twice.c solve.c \
        -L"$STAGE/lib" -Wl,-rpath,"$STAGE/lib" -lmcflow -o solve
    solves ./solve
done
