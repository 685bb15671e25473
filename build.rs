const SHIM: &str = "src/algebra/flint/shim.c";

fn main() {
    cc::Build::new().file(SHIM).compile("locoh_flint");
    println!("cargo::rustc-link-lib=flint");
    println!("cargo::rerun-if-changed={SHIM}");
    // Macros embed these folders, and cannot see a change by themselves.
    println!("cargo::rerun-if-changed=web/app");
    println!("cargo::rerun-if-changed=migrations");
}
