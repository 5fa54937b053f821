//! Tokens. They are cut from bytes, since a binary list may stand between any two.

use std::rc::Rc;

use boco_format::number::parse_real;
use boco_format::{Error, Result, limits};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while1};
use nom::character::complete::one_of;
use nom::combinator::{recognize, verify};
use nom::multi::many0_count;
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::{Document, Numbers};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// A plain word, a `$macro` or a `#directive`.
    Word(String),
    /// What stands between double quotes, escapes and all.
    Quoted(String),
    /// What stands between square brackets.
    Units(String),
    /// `#{ ... #}`, with its marks.
    Verbatim(String),
    /// One of `( ) { } ;`.
    Mark(char),
    End,
}

type Lexed<'a, T> = IResult<&'a [u8], T>;

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn blank(input: &[u8]) -> Lexed<'_, usize> {
    let space = take_while1(|byte: u8| byte.is_ascii_whitespace());
    let line = recognize((tag("//"), take_till(|byte| byte == b'\n')));
    let block = recognize((tag("/*"), take_until("*/"), tag("*/")));
    many0_count(alt((space, line, block))).parse(input)
}

fn quoted(input: &[u8]) -> Lexed<'_, &[u8]> {
    let plain = take_while1(|byte| byte != b'"' && byte != b'\\');
    let escape = recognize((tag("\\"), nom::bytes::complete::take(1usize)));
    delimited(tag("\""), recognize(many0_count(alt((plain, escape)))), tag("\"")).parse(input)
}

/// A word may hold balanced parentheses, as in `div(phi,U)`; a macro may also hold braces.
fn word(input: &[u8]) -> Lexed<'_, &[u8]> {
    let is_macro = input.starts_with(b"$") || input.starts_with(b"-$");
    let is_numeric = !is_macro && input.first().is_some_and(|byte| b"0123456789+-.".contains(byte));
    let (mut parentheses, mut braces) = (0usize, 0usize);
    let mut length = 0;
    for (at, &byte) in input.iter().enumerate() {
        match byte {
            b'{' if is_macro && input[..at].ends_with(b"$") => braces += 1,
            b'}' if braces > 0 => braces -= 1,
            b'(' | b'[' if is_numeric => break,
            b'(' => parentheses += 1,
            b')' if parentheses > 0 => parentheses -= 1,
            b'/' if matches!(input.get(at + 1), Some(b'/' | b'*')) => break,
            b')' | b'"' | b';' | b'{' | b'}' => break,
            _ if byte <= b' ' => break,
            _ => {}
        }
        length = at + 1;
    }
    verify(nom::bytes::complete::take(length), |word: &[u8]| !word.is_empty()).parse(input)
}

fn number(word: &[u8]) -> Option<f64> {
    let is_numeric = word.first().is_some_and(|byte| b"0123456789+-.".contains(byte));
    let word = std::str::from_utf8(word).ok().filter(|_| is_numeric)?;
    // Only exponents with a letter: `1-2` is a name here.
    let has_exponent = || word.contains(['d', 'D']);
    word.parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .or_else(|| parse_real(word).filter(|_| has_exponent()))
}

fn token(input: &[u8]) -> Lexed<'_, Token> {
    let unclosed = |word: &[u8]| word.starts_with(b"[") || word == b"#";
    alt((
        one_of("(){};").map(Token::Mark),
        quoted.map(|bytes| Token::Quoted(text(bytes))),
        delimited(tag("["), take_till(|byte| b"];".contains(&byte)), tag("]"))
            .map(|bytes| Token::Units(text(bytes).split_whitespace().collect::<Vec<_>>().join(" "))),
        recognize((tag("#{"), take_until("#}"), tag("#}"))).map(|bytes| Token::Verbatim(text(bytes))),
        verify(word, move |word: &[u8]| !unclosed(word))
            .map(|word| number(word).map_or_else(|| Token::Word(text(word)), Token::Number)),
    ))
    .parse(input)
}

/// A position in a document.
#[derive(Clone)]
pub struct Lexer {
    pub document: Rc<Document>,
    pub at: usize,
    /// Where the last token began.
    pub start: usize,
}

impl Lexer {
    pub fn new(document: Rc<Document>) -> Self {
        Self { document, at: 0, start: 0 }
    }

    pub fn rest(&self) -> &[u8] {
        self.document.bytes().get(self.at..).unwrap_or_default()
    }

    pub fn since(&self, start: usize) -> String {
        text(self.document.bytes().get(start..self.at).unwrap_or_default())
    }

    /// An error at the last token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.document.error(self.start, message)
    }

    fn skip_blank(&mut self) {
        let rest = self.rest();
        self.at += blank(rest).map_or(0, |(after, _)| rest.len() - after.len());
        self.start = self.at;
    }

    pub fn next(&mut self) -> Result<Token> {
        self.skip_blank();
        let rest = self.rest();
        let Ok((after, token)) = token(rest) else {
            return match rest.first() {
                None => Ok(Token::End),
                Some(b'"') => Err(self.error("this string is never closed")),
                Some(b'[') => Err(self.error("this `[` is never closed")),
                Some(b'/') => Err(self.error("this comment is never closed")),
                Some(b'#') => Err(self.error("this `#{` is never closed")),
                Some(_) => Err(self.error("expected text, and found binary data")),
            };
        };
        self.at += rest.len() - after.len();
        if matches!(&token, Token::Word(word) if word.contains('\u{a0}')) {
            return Err(self.error("there is a no-break space here; OpenFOAM needs a plain one"));
        }
        Ok(token)
    }

    pub fn peek(&self) -> Result<Token> {
        self.clone().next()
    }

    /// Takes that mark if it comes next.
    pub fn eat(&mut self, mark: u8) -> bool {
        let before = (self.at, self.start);
        self.skip_blank();
        let found = self.rest().first() == Some(&mark);
        if found {
            self.at += 1;
        } else {
            (self.at, self.start) = before;
        }
        found
    }

    /// Passes over the rest of the line, and on to the end of any parentheses that it opens.
    pub fn skip_line(&mut self) {
        let mut depth = 0usize;
        let length = self.rest().iter().position(|&byte| {
            match byte {
                b'(' => depth += 1,
                b')' => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0 && b"\n}".contains(&byte)
        });
        self.at += length.unwrap_or(self.rest().len());
    }

    /// Passes over a block whose `{` has been read.
    pub fn skip_block(&mut self) -> Result<()> {
        let (open, mut depth) = (self.start, 1usize);
        while depth > 0 {
            match self.next()? {
                Token::Mark('{') => depth += 1,
                Token::Mark('}') => depth -= 1,
                Token::End => return Err(self.document.error(open, "this `{` is never closed")),
                _ => {}
            }
        }
        Ok(())
    }

    /// The list that follows a word such as `List<vector>`. None, with nothing read, if it is not all numbers.
    pub fn numbers(&mut self, word: &str) -> Result<Option<Numbers>> {
        let Some(mut list) = Numbers::of_type(word) else { return Ok(None) };
        let mut ahead = self.clone();
        let Token::Number(count) = ahead.next()? else { return Ok(None) };
        let declared = ahead.clone();
        let total = (count as usize).saturating_mul(list.width);
        let wrong_size =
            || declared.error(format!("this list does not hold the {count} values that it declares"));
        if ahead.eat(b'{') {
            if !ahead.row(&mut list) || !ahead.eat(b'}') || total > limits::EXPANSION {
                return Err(declared.error("expected one value, repeated at most ten million times"));
            }
            list.values = list.values.repeat(count as usize);
        } else if !ahead.eat(b'(') {
            if total > 0 {
                return Err(wrong_size());
            }
        } else if let Some(binary) = self.document.binary {
            let size = if list.is_labels() { binary.label_bytes } else { binary.scalar_bytes };
            let bytes = ahead.rest().get(..total.saturating_mul(size)).ok_or_else(wrong_size)?;
            let read =
                |bytes| if list.is_labels() { binary.label(bytes) as f64 } else { binary.scalar(bytes) };
            list.values = bytes.chunks_exact(size).map(read).collect();
            ahead.at += total * size;
            if !ahead.eat(b')') {
                return Err(wrong_size());
            }
        } else {
            while !ahead.eat(b')') {
                if !ahead.row(&mut list) {
                    return Ok(None);
                }
            }
            if list.values.len() != total {
                return Err(wrong_size());
            }
        }
        *self = ahead;
        Ok(Some(list))
    }

    fn row(&mut self, list: &mut Numbers) -> bool {
        let is_bracketed = list.is_bracketed();
        if is_bracketed && !self.eat(b'(') {
            return false;
        }
        for _ in 0..list.width {
            self.skip_blank();
            let Some((length, value)) =
                word(self.rest()).ok().and_then(|(_, word)| Some((word.len(), number(word)?)))
            else {
                return false;
            };
            self.at += length;
            list.values.push(value);
        }
        !is_bracketed || self.eat(b')')
    }
}
