# Both libraries export the committed symbols alone, and need only the C runtime.
. tests/install/common.sh
symbols=$root/packaging/symbols.txt

"$root/packaging/exports" "$STAGE/lib/libmcflow.so" | diff "$symbols" -
nm --extern-only --defined-only "$STAGE/lib/libmcflow.a" | awk 'NF == 3 { print $3 }' |
    LC_ALL=C sort | diff "$symbols" -

# Each is declared in the header or the module, or described in the manual as Fortran spells it.
while read -r symbol; do
    case $symbol in
    mcflow_*) grep -qw "$symbol" "$STAGE"/include/mcflow.* ;;
    *) grep -qi "${symbol%_}" "$root"/docs/*.md ;;
    esac || fail "$symbol is not documented"
done <"$symbols"

readelf --dynamic "$STAGE/lib/libmcflow.so" >dynamic
grep -q 'SONAME.*\[libmcflow\.so\.1\]' dynamic || fail "the soname has changed"
! grep NEEDED dynamic | grep -Ev '\[(lib(c|m|dl|rt|util|pthread|gcc_s)\.so|ld-linux)' ||
    fail "the library needs more than the C runtime"
