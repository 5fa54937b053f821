//! Finds out which of the calls that differ between versions the HDF5 library has.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(hdf5_file_locking, hdf5_tokens)");
    let at_least = |version: &str| std::env::var_os(format!("DEP_HDF5_VERSION_{version}")).is_some();
    if at_least("1_12_0") {
        println!("cargo::rustc-cfg=hdf5_tokens");
    }
    if at_least("1_12_1") || (at_least("1_10_7") && !at_least("1_12_0")) {
        println!("cargo::rustc-cfg=hdf5_file_locking");
    }
}
