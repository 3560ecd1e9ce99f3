//! The `gier` command. All of it is in the library.

fn main() -> std::process::ExitCode {
    gier_algol::main()
}
