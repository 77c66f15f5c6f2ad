use solomonoff::transducer;

fn main() {
    transducer! {
        #![tapes(input = (letter tone)*)]
        let letter = 'a'..='z';
        let tone = '1'..='4';
        "a1" | "b" "c2"
    };
}
