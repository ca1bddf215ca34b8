//! The committed C header.

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_header_is_the_generated_one() {
    let generated = concat!(env!("OUT_DIR"), "/hnf.h");
    let read = |path: &str| std::fs::read_to_string(path).unwrap();
    assert!(read(generated) == read(&format!("{ROOT}/include/hnf.h")), "run scripts/generate.py");
}

#[test]
fn the_header_compiles_as_c99_and_as_cpp11() {
    for (cpp, standard) in [(false, "c99"), (true, "c++11")] {
        let mut build = cc::Build::new();
        build
            .cargo_metadata(false)
            .target(env!("HNF_TARGET"))
            .host(env!("HNF_TARGET"))
            .opt_level(0);
        let mut command = build.cpp(cpp).std(standard).get_compiler().to_command();
        command.args([
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pedantic",
            "-fsyntax-only",
            "-x",
            if cpp { "c++" } else { "c" },
        ]);
        let output = command.arg(format!("{ROOT}/include/hnf.h")).output().unwrap();
        assert!(output.status.success(), "{standard}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
