fn main() {
    #[cfg(feature = "cxx")]
    cxx_build::bridge("src/bridge/mod.rs")
        .file("src/bridge/recurra.cpp")
        .include("include")
        .std("c++17")
        // Without it, Microsoft's compiler runs no destructors when an exception passes.
        .flags(std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|name| name == "msvc").then_some("/EHsc"))
        .compile("recurra_cxx");
    for input in ["src/bridge/mod.rs", "src/bridge/recurra.cpp", "include"] {
        println!("cargo::rerun-if-changed={input}");
    }
}
