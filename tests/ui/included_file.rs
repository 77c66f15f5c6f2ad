use solomonoff::transducer;

fn main() {
    transducer!("#" include("$UI_FILES/misspelt.solo"));
    transducer!(include("$UI_FILES/outer.solo"));
    transducer! {
        use "$UI_FILES/numbers.solo";
        number | "one":"I"
    };
    transducer!(include("$UI_FILES/itself.solo"));
}
