const SHIM: &str = "src/algebra/flint/shim.c";

fn main() {
    cc::Build::new().file(SHIM).compile("locoh_flint");
    println!("cargo::rustc-link-lib=flint");
    println!("cargo::rerun-if-changed={SHIM}");
    // `sqlx::migrate!` embeds this folder, and cannot see a new file by itself.
    println!("cargo::rerun-if-changed=migrations");
}
