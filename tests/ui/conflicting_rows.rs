use solomonoff::transducer;

fn main() {
    transducer!(replace(dict("$UI_FILES/two_values.tsv")));
    transducer!(learn("$UI_FILES/two_values.tsv"));
    transducer!(first(dict("$UI_FILES/two_values.tsv")));
}
