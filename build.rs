//! Compiles the islands to wasm and embeds them with the styles and public files, so that plain
//! `cargo build` gives one self-contained binary.

#[cfg(feature = "ssr")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    assets::embed()
}

#[cfg(not(feature = "ssr"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}

#[cfg(feature = "ssr")]
mod assets {
    use std::{
        env,
        error::Error,
        fs,
        hash::{DefaultHasher, Hash, Hasher},
        io::Write,
        path::{Path, PathBuf},
        process::Command,
    };

    use flate2::{Compression, write::GzEncoder};

    const WASM: &str = "wasm32-unknown-unknown";

    /// The migrations are here for `sqlx::migrate!`, which would not notice a new one.
    const INPUTS: &[&str] = &[
        "build.rs",
        "Cargo.lock",
        "Cargo.toml",
        "migrations",
        "public",
        "style",
        "src/islands",
        "src/lib.rs",
    ];

    type Result<T> = std::result::Result<T, Box<dyn Error>>;

    pub fn embed() -> Result<()> {
        for input in INPUTS {
            println!("cargo::rerun-if-changed={input}");
        }
        let out = PathBuf::from(env::var("OUT_DIR")?);
        let bundle = out.join("bundle");
        wasm_bindgen_cli_support::Bindgen::new()
            .input_path(compile_islands(&out)?)
            .web(true)?
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(&bundle)?;

        let mut files = vec![("main.css".to_owned(), styles()?)];
        for path in sorted_files(&bundle)?.into_iter().chain(sorted_files(Path::new("public"))?) {
            files.push((
                path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                fs::read(&path)?,
            ));
        }

        let mut hasher = DefaultHasher::new();
        files.hash(&mut hasher);
        let mut table =
            format!("const VERSION: &str = \"{:016x}\";\nconst FILES: &[File] = &[\n", hasher.finish());
        for (name, bytes) in files {
            let plain = out.join(&name);
            let gzipped = out.join(format!("{name}.gz"));
            let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
            encoder.write_all(&bytes)?;
            fs::write(&plain, bytes)?;
            fs::write(&gzipped, encoder.finish()?)?;
            table += &format!(
                "File {{ name: {name:?}, plain: include_bytes!({plain:?}), gzipped: include_bytes!({gzipped:?}) }},\n"
            );
        }
        Ok(fs::write(out.join("assets.rs"), table + "];\n")?)
    }

    fn compile_islands(out: &Path) -> Result<PathBuf> {
        // Beside the profiles' folders, so that debug, release and clippy builds share one wasm build.
        let target = out.ancestors().nth(4).unwrap_or(out).join("islands");
        let mut cargo = wasm_cargo()?;
        cargo
            .args(["rustc", "--lib", "--crate-type", "cdylib", "--profile", "islands", "--target", WASM])
            .args(["--no-default-features", "--features", "hydrate", "--target-dir"])
            .arg(&target);
        // What the outer build was given is meant for the server.
        for name in ["CARGO_ENCODED_RUSTFLAGS", "RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "CARGO_FEATURE_SSR"] {
            cargo.env_remove(name);
        }
        if !cargo.status()?.success() {
            return Err("the islands did not compile".into());
        }
        Ok(target.join(WASM).join("islands/vantage.wasm"))
    }

    /// This build's own cargo if its toolchain has the wasm target, else Debian's.
    fn wasm_cargo() -> Result<Command> {
        let libraries = ask(&env::var("RUSTC")?, &["--print", "target-libdir", "--target", WASM]);
        if libraries.is_some_and(|folder| Path::new(folder.trim()).is_dir()) {
            return Ok(Command::new(env::var("CARGO")?));
        }
        debian_cargo().ok_or_else(|| {
            format!("the {WASM} target is missing; run `rustup target add {WASM}`, or scripts/run").into()
        })
    }

    /// Where rustup has no target to give, scripts/setup installs Debian's toolchain, which can compile
    /// the standard library from its source.
    fn debian_cargo() -> Option<Command> {
        const RUSTC: &str = "/usr/bin/rustc";
        let about = ask(RUSTC, &["-vV"])?;
        let (llvm, _) = about.split_once("LLVM version: ")?.1.split_once('.')?;
        let linker = format!("wasm-ld-{llvm}");
        ask(&linker, &["--version"])?;
        Path::new("/usr/lib/rustlib/src/rust/library").is_dir().then(|| {
            let mut cargo = Command::new("/usr/bin/cargo");
            cargo
                .arg("-Zbuild-std=std,panic_abort")
                .env("RUSTC", RUSTC)
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
            cargo
        })
    }

    /// What a program prints, if it is there and succeeds.
    fn ask(program: &str, args: &[&str]) -> Option<String> {
        let output = Command::new(program).args(args).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    }

    /// `style/main.css`, with each `@import "file";` replaced by that file.
    fn styles() -> Result<Vec<u8>> {
        let mut css = Vec::new();
        for line in fs::read_to_string("style/main.css")?.lines() {
            match line.strip_prefix("@import \"").and_then(|rest| rest.strip_suffix("\";")) {
                Some(file) => css.extend(fs::read(Path::new("style").join(file))?),
                None => writeln!(css, "{line}")?,
            }
        }
        Ok(css)
    }

    fn sorted_files(folder: &Path) -> Result<Vec<PathBuf>> {
        let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.is_file());
        paths.sort();
        Ok(paths)
    }
}
