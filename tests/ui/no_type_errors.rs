use solomonoff::{Relation, Transducer, relation, transducer};

static STATIC: Transducer = transducer!(in_static);
const CONST: Transducer<[u8]> = transducer!(#![bytes] in_const);
static RELATION: Relation = relation!(in_relation);
static BUFFER: [u8; CONST.max_output_len(4)] = [0; CONST.max_output_len(4)];

fn returned() -> Transducer {
    transducer!(in_return)
}

fn main() -> Result<(), solomonoff::Error> {
    let local = transducer!("a":"x" | "a":"y");
    let output = local.apply("a")?;
    println!("{}", output.len() + STATIC.apply("a")?.len() + returned().table_bytes());
    transducer!(in_receiver).apply_into("a", &mut BUFFER.clone())?;
    RELATION.outputs("a").for_each(drop);
    Ok(())
}
