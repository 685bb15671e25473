fn main() -> std::process::ExitCode {
    locoh::main()
}
