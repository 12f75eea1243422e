# The static library links beside another Rust static library, and leaves its panics alone.
. tests/install/common.sh

cat >other.rs <<'END'
#[unsafe(no_mangle)]
pub extern "C" fn other_recovers() -> bool {
    std::panic::catch_unwind(|| panic!("the other library's panic")).is_err()
}
END
cat >both.c <<'END'
#define main solve
#include "solve.c"
#undef main

_Bool other_recovers(void);

int main(void) { return solve() || !other_recovers(); }
END

ours=$STAGE/lib/libmcflow.a
for lto in off fat; do
    rustc --edition 2024 --crate-type staticlib -C lto=$lto other.rs
    for libraries in "$ours libother.a" "libother.a $ours"; do
        $CC -I"$STAGE/include" both.c $libraries -lpthread -ldl -lm -o both
        solves ./both 2>errors
        grep -q "the other library's panic" errors || fail "the other library's panic was silenced"
    done
done
