# `cargo install` works from the packaged crate and from a git URL, and Rust clients build.
. tests/install/common.sh

# The two builds share their dependencies, and are not optimised.
export CARGO_TARGET_DIR="$root/build/crate" CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
printf 'p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 7\n' >one.min

installs() {
    rm -rf installed
    $CARGO install --quiet --locked --debug --root installed "$@"
    installed/bin/mcflow solve one.min | grep -qx 's 21'
}

rm -rf "$CARGO_TARGET_DIR/package"
$CARGO package --quiet --locked --allow-dirty --no-verify --manifest-path "$root/Cargo.toml"
mkdir crate
tar -xzf "$CARGO_TARGET_DIR"/package/mcflow-*.crate -C crate --strip-components=1
for folder in tests c-tests benches fortran-examples .ci; do
    [ ! -e crate/$folder ] || fail "the crate holds $folder"
done
installs --path crate
make --silent -C crate --assume-old=all install PROFILE=dev PREFIX="$work/prefix"
[ -f prefix/lib/libmcflow.so ] || fail "the crate cannot install the library"

# A Rust client's own shared library does not take mcflow's soname.
mkdir -p client/src
cat >client/Cargo.toml <<'END'
package = { name = "client", edition = "2024" }
lib = { crate-type = ["cdylib"] }
dependencies.mcflow = { path = "../crate", default-features = false }
END
echo 'pub use mcflow::solve;' >client/src/lib.rs
$CARGO build --quiet --offline --manifest-path client/Cargo.toml
readelf --dynamic "$CARGO_TARGET_DIR/debug/libclient.so" >dynamic
! grep libmcflow dynamic || fail "a client's library has mcflow's soname"

# A repository of the files as they are now, committed or not.
repository=$CARGO_TARGET_DIR/repository
rm -rf "$repository"
mkdir "$repository"
(cd "$root" && git ls-files -z --cached --others --exclude-standard |
    tar -c --null --ignore-failed-read -T -) | tar -x -C "$repository"
git -C "$repository" init --quiet
git -C "$repository" add .
git -C "$repository" -c user.name=test -c user.email=test@localhost commit --quiet -m test
installs --git "file://$repository" mcflow
