//! The source keeps the layers that docs/architecture.md lists.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The first column of the table of folders, from the top down.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| In `src/`"))
        .skip(2);
    rows.map_while(|row| Some(row.strip_prefix("| `")?.split('`').next()?.into()))
        .collect()
}

/// Tests may use the whole library, so they are left out.
fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        _ if path
            .file_stem()
            .unwrap()
            .to_string_lossy()
            .ends_with("tests") =>
        {
            Vec::new()
        }
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.into()],
    }
}

#[test]
fn no_folder_imports_one_above_it() {
    let (layers, source) = (layers(), Path::new(ROOT).join("src"));
    let mut imports = 0;
    for file in sources(&source) {
        let own = Path::new(file.strip_prefix(&source).unwrap().iter().next().unwrap())
            .file_stem()
            .unwrap();
        let Some(level) = layers.iter().position(|layer| own == layer.as_str()) else {
            assert!(own == "lib" || own == "bin", "{own:?} is not in the table");
            continue;
        };
        let text = fs::read_to_string(&file).unwrap();
        for path in text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .split("crate::")
            .skip(1)
        {
            let name = path
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .next()
                .unwrap();
            // Any other name is one that `lib.rs` exports, which only the doors may use.
            let other = layers.iter().position(|layer| layer == name);
            let other = other
                .or(layers.iter().position(|layer| layer == "model"))
                .unwrap();
            assert!(other >= level, "{} imports crate::{name}", file.display());
            imports += 1;
        }
    }
    assert!(imports > 500, "only {imports} imports were seen");
}
