//! Names the shared library, compiles its C and makes its header. It writes to `OUT_DIR` alone.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    set_soname();
    #[cfg(feature = "legacy")]
    compile_weak_references();
    #[cfg(feature = "header")]
    generate_header();
}

/// The soname carries the major version, so it changes only when the ABI breaks.
///
/// Cargo would pass `rustc-cdylib-link-arg` on to the shared libraries of crates that depend on this
/// one. This form stays within the package, and its programs ignore a soname.
fn set_soname() {
    let is = |name, value| env::var(name).is_ok_and(|found| found == value);
    if is("CARGO_CFG_TARGET_VENDOR", "apple") {
        // `make install` writes the library's path into it, and needs room for that.
        println!("cargo::rustc-link-arg=-Wl,-headerpad_max_install_names");
    } else if is("CARGO_CFG_TARGET_FAMILY", "unix") {
        let major = env!("CARGO_PKG_VERSION_MAJOR");
        println!("cargo::rustc-link-arg=-Wl,-soname,libmcflow.so.{major}");
    }
}

/// The classic entry points reach their caller's symbols through a few lines of C.
#[cfg(feature = "legacy")]
fn compile_weak_references() {
    println!("cargo::rerun-if-changed=src/legacy/host/weak.c");
    if env::var_os("CARGO_CFG_UNIX").is_none() {
        return;
    }
    cc::Build::new()
        .file("src/legacy/host/weak.c")
        .compile("mcflow_host");
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        // Apple's linker refuses even a weak reference that no library defines.
        println!("cargo::rustc-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}

/// Reads src/ffi alone, so that no constant from elsewhere leaks into the header.
#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.after_includes = Some(format!(
        "\n#define MCFLOW_VERSION_MAJOR {}\n#define MCFLOW_VERSION_MINOR {}\n\
         #define MCFLOW_VERSION_PATCH {}\n#define MCFLOW_VERSION \"{}\"",
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
        env!("CARGO_PKG_VERSION"),
    ));
    let directory = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("cbindgen can read src/ffi")
        .write_to_file(std::path::Path::new(&directory).join("mcflow.h"));
}
