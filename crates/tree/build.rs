//! Finds out whether the HDF5 library lets its caller decide on file locking.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(hdf5_file_locking)");
    let at_least = |version: &str| std::env::var_os(format!("DEP_HDF5_VERSION_{version}")).is_some();
    if at_least("1_12_1") || (at_least("1_10_7") && !at_least("1_12_0")) {
        println!("cargo::rustc-cfg=hdf5_file_locking");
    }
}
