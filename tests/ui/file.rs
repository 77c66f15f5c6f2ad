use solomonoff::transducer;

fn main() {
    transducer!(dict("$UI_FILES/missing.tsv"));
    transducer!(dict("$SOLOMONOFF_UNSET/words.tsv"));
    transducer!(dict("$UI_FILES/short_row.tsv"));
    transducer!(dict("$UI_FILES/latin1.tsv"));
}
