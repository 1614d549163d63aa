#[renamed::validated("[a-z]+" - "root")]
struct Username<'a>(&'a str);

const ROOT: Username<'_> = Username::from_static("root");

fn main() {
    println!("{ROOT}");
}
