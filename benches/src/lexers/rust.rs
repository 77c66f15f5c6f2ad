//! Rust's tokens, without raw strings and nested comments, which are not regular.

use logos::Logos;
use std::path::Path;

/// Gives both lexers the same fixed tokens.
macro_rules! lexers {
    ($($variant:ident $text:literal)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq)]
        #[logos(skip r"[ \t\r\n]+")]
        #[logos(skip(r"//[^\n]*", allow_greedy = true))]
        #[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
        pub enum Token<'a> {
            $(#[token($text, priority = 10)] $variant,)*
            #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]
            Name(&'a str),
            #[regex(r"'[_a-zA-Z][_a-zA-Z0-9]*")]
            Lifetime(&'a str),
            #[regex(r"[0-9][_0-9a-zA-Z]*(\.[0-9][_0-9a-zA-Z]*)?")]
            Number(&'a str),
            #[regex(r#"b?"([^"\\]|\\(.|\n))*""#)]
            Text(&'a str),
            #[regex(r"b?'([^'\\\n]|\\[^\n][0-9a-fA-F{}]*)'")]
            Character(&'a str),
            #[token("\\")]
            #[token("\"")]
            #[token("'")]
            #[regex(r"[`[^\x00-\x7F]--\p{XID_Start}]")]
            Stray,
        }

        solomonoff::lexer! {
            pub fn tokens(input: &str) -> Token<'_> {
                $(| $text 1 => { Token::$variant })*
                | t @ regex(r"[_\p{XID_Start}]\p{XID_Continue}*")             => { Token::Name(t) }
                | t @ regex(r"'[_a-zA-Z][_a-zA-Z0-9]*")                       => { Token::Lifetime(t) }
                | t @ regex(r"[0-9][_0-9a-zA-Z]*(\.[0-9][_0-9a-zA-Z]*)?")     => { Token::Number(t) }
                | t @ regex(r#"b?"([^"\\]|\\(.|\n))*""#)                      => { Token::Text(t) }
                | t @ regex(r"b?'([^'\\\n]|\\[^\n][0-9a-fA-F{}]*)'")          => { Token::Character(t) }
                | (['\\' | '"' | '\''] | regex(r"[`[^\x00-\x7F]--\p{XID_Start}]")) => { Token::Stray }
                | regex(r"[ \t\r\n]+")
                | regex(r"//[^\n]*")
                | regex(r"/\*([^*]|\*+[^*/])*\*+/")
            }
        }
    };
}

lexers! {
    As "as" Break "break" Const "const" Continue "continue" Crate "crate" Dyn "dyn" Else "else"
    Enum "enum" False "false" Fn "fn" For "for" If "if" Impl "impl" In "in" Let "let" Loop "loop"
    Match "match" Mod "mod" Move "move" Mut "mut" Pub "pub" Ref "ref" Return "return"
    SelfValue "self" SelfType "Self" Static "static" Struct "struct" Super "super" Trait "trait"
    True "true" Type "type" Unsafe "unsafe" Use "use" Where "where" While "while"
    OpenRound "(" CloseRound ")" OpenSquare "[" CloseSquare "]" OpenCurly "{" CloseCurly "}"
    Comma "," Semicolon ";" Colon ":" Path "::" Dot "." Range ".." Through "..=" Arrow "->"
    FatArrow "=>" Assign "=" Equal "==" Unequal "!=" Less "<" AtMost "<=" Greater ">" AtLeast ">="
    Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Caret "^" Not "!" And "&" Or "|" Both "&&"
    Either "||" Left "<<" Right ">>" Add "+=" Subtract "-=" Multiply "*=" Divide "/=" Mask "&="
    Merge "|=" At "@" Hash "#" Dollar "$" Question "?" Tilde "~"
}

/// Appends every Rust file under `folder`.
pub fn sources(folder: &Path, text: &mut String) -> std::io::Result<()> {
    let entries = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            sources(&path, text)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            *text += &std::fs::read_to_string(path)?;
        }
    }
    Ok(())
}
