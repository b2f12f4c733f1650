fn main() {
    #[cfg(feature = "cxx")]
    cxx_build::bridge("src/bridge/mod.rs")
        .file("src/bridge/recurra.cpp")
        .include("include")
        .std("c++17")
        .compile("recurra_cxx");
    for input in ["src/bridge/mod.rs", "src/bridge/recurra.cpp", "include"] {
        println!("cargo::rerun-if-changed={input}");
    }
}
