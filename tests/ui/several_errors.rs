use solomonoff::transducer;

fn main() {
    transducer! {
        let broken = "a" | | "b";
        let misspelt = cpy("c");
        let built_on_both = broken misspelt;
        assert maps("d":"e", "d", "f");
        "g":"x" | "g":"y"
    };
}
