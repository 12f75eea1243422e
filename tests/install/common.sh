# Moves to an empty folder outside the checkout, where only what is installed can be found.
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$root/examples/solve.c" .
unset LD_LIBRARY_PATH PKG_CONFIG_PATH

fail() {
    echo "$0: $*" >&2
    exit 1
}

# usage: run_make install|uninstall VARIABLE=VALUE...
# The libraries are those that `make stage` built.
run_make() {
    make --silent -C "$root" --assume-old=all PROFILE="$PROFILE" "$@"
}

# The command prints the answer of examples/solve.c.
solves() {
    "$@" >printed
    diff "$root/examples/solve.out" printed
}

is_static() {
    readelf --dynamic "$1" >dynamic
    ! grep -q libmcflow dynamic || fail "$1 needs the shared library"
}
