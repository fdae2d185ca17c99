//! From tokens to a tree, by recursive descent, with a table for the levels of precedence.
//!
//! Operators of one level become a flat [`Kind::Chain`], so a long union makes no deep tree.
//! [`MAX_NESTING`] bounds the rest of the recursion.

use osnova_fsm::Side;
use osnova_text::{Fault, Source};

use super::token::{Lexeme, Token};
use super::{Binary, Expression, Kind, Spelling, Unary};

/// How deep brackets and unary operators may nest.
const MAX_NESTING: usize = 200;

pub(super) type Parsed<'a, T = Expression> = Result<T, Fault<'a>>;

/// The binary operators, from the loosest. Rules come after the second row, concatenation after the fourth.
#[rustfmt::skip]
const LEVELS: [&[(&str, Binary)]; 5] = {
    use Binary::{Compose, Cross, Derived, Ignore, IgnoreInside, Intersect, Shuffle, Subtract, Union};
    [
        &[(".o.", Compose), (".x.", Cross), (".O.", Derived(".O."))],
        &[("<>", Shuffle)],
        &[("|", Union), ("&", Intersect), ("-", Subtract), (".P.", Derived(".P.")), (".p.", Derived(".p."))],
        &[("<", Derived("<")), (">", Derived(">"))],
        &[("/", Ignore), ("./.", IgnoreInside), ("///", Derived("///")), (r"\\\", Derived(r"\\\")), (r"/\/", Derived(r"/\/"))],
    ]
};

const OPERAND_SIGNS: [&str; 12] = ["[", "(", "?", "0", "∅", ".#.", "~", "$", "$.", "$?", "\\", "`"];

pub(crate) struct Parser<'a, 't> {
    source: &'a Source,
    /// The input, which ends with [`Lexeme::End`], which is never passed.
    tokens: &'t [Token<'a>],
    next: usize,
    depth: usize,
    /// Only a known function makes `F(a)` a call; otherwise it is `F` and an optional `a`.
    is_function: &'t dyn Fn(&str) -> bool,
}

impl<'a, 't> Parser<'a, 't> {
    pub(crate) fn new(
        source: &'a Source,
        tokens: &'t [Token<'a>],
        is_function: &'t dyn Fn(&str) -> bool,
    ) -> Self {
        Self { source, tokens, next: 0, depth: 0, is_function }
    }

    /// The expression that all the tokens make.
    pub(crate) fn whole(mut self) -> Parsed<'a> {
        let expression = self.level(0)?;
        self.finish().map(|()| expression)
    }

    /// Checks that no token is left.
    pub(crate) fn finish(self) -> Parsed<'a, ()> {
        if self.peek().kind == Lexeme::End { Ok(()) } else { Err(self.unexpected()) }
    }

    /// The tokens still to be read.
    pub(crate) fn ahead(&self) -> &'t [Token<'a>] {
        &self.tokens[self.next..]
    }

    pub(crate) fn peek(&self) -> &'t Token<'a> {
        &self.tokens[self.next]
    }

    pub(crate) fn advance(&mut self) {
        self.next = (self.next + 1).min(self.tokens.len() - 1);
    }

    /// The next token if it is a sign, or else nothing.
    pub(crate) fn sign(&self) -> &'static str {
        if let Lexeme::Sign(sign) = self.peek().kind { sign } else { "" }
    }

    /// Passes `sign` if it comes next.
    pub(crate) fn take(&mut self, sign: &str) -> bool {
        let is_next = self.sign() == sign;
        self.next += usize::from(is_next);
        is_next
    }

    pub(crate) fn expect(&mut self, sign: &str, hint: &str) -> Parsed<'a, ()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(Fault::new(self.peek().text, format!("`{sign}` is missing here"), hint))
        }
    }

    /// An expression with no rule or composition outside brackets.
    pub(crate) fn operand(&mut self) -> Parsed<'a> {
        self.level(2)
    }

    pub(crate) fn optional_operand(&mut self) -> Parsed<'a, Option<Expression>> {
        self.is_at_operand().then(|| self.operand()).transpose()
    }

    /// `kind` as the expression that began with the token `first`, and has just ended.
    pub(super) fn node(&self, first: &Token<'a>, kind: Kind) -> Expression {
        let last = self.tokens[self.next.saturating_sub(1)].text;
        Expression {
            kind,
            span: self.source.span_of(first.text).start..self.source.span_of(last).end,
        }
    }

    fn level(&mut self, level: usize) -> Parsed<'a> {
        let tighter = |parser: &mut Self| match level {
            1 => parser.rules(),
            3 => parser.concatenation(),
            4 => parser.prefixed(),
            _ => parser.level(level + 1),
        };
        let start = self.peek();
        let first = tighter(self)?;
        let mut rest = Vec::new();
        while let Some(&(_, operator)) = LEVELS[level].iter().find(|(sign, _)| *sign == self.sign())
        {
            self.advance();
            rest.push((operator, tighter(self)?));
        }
        Ok(if rest.is_empty() { first } else { self.node(start, Kind::Chain(first.into(), rest)) })
    }

    fn concatenation(&mut self) -> Parsed<'a> {
        let start = self.peek();
        let mut parts = vec![self.level(4)?];
        while self.is_at_operand() {
            parts.push(self.level(4)?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.node(start, Kind::Concatenation(parts))
        })
    }

    fn is_at_operand(&self) -> bool {
        match self.peek().kind {
            Lexeme::Name(..) | Lexeme::Letters(_) | Lexeme::File(..) => true,
            _ => OPERAND_SIGNS.contains(&self.sign()) || self.function().is_some(),
        }
    }

    fn prefixed(&mut self) -> Parsed<'a> {
        match self.sign() {
            "~" => self.under(Unary::Complement, Self::prefixed),
            sign @ ("$" | "$." | "$?") => self.under(Unary::Derived(sign), Self::prefixed),
            _ => self.suffixed(),
        }
    }

    fn under(&mut self, operator: Unary, operand: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        let start = self.peek();
        self.advance();
        let operand = self.nested(operand)?;
        Ok(self.node(start, Kind::Unary(operator, operand.into())))
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        self.descend()?;
        let inner = parse(self);
        self.depth -= 1;
        inner
    }

    fn descend(&mut self) -> Parsed<'a, ()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("the expression nests more than {MAX_NESTING} deep");
        Err(Fault::new(self.peek().text, message, "give a part of it a definition of its own"))
    }

    fn suffixed(&mut self) -> Parsed<'a> {
        let start = self.peek();
        let depth = self.depth;
        let mut expression = self.atom()?;
        loop {
            let kind = if self.take(":") {
                Kind::Chain(expression.into(), vec![(Binary::Cross, self.atom()?)])
            } else if let Some(operator) = suffix(&self.peek().kind) {
                self.advance();
                Kind::Unary(operator, expression.into())
            } else {
                self.depth = depth;
                return Ok(expression);
            };
            self.descend()?;
            expression = self.node(start, kind);
        }
    }

    fn atom(&mut self) -> Parsed<'a> {
        let start = self.peek();
        if let Some((name, tokens)) = self.function() {
            self.next += tokens;
            return self.call(start, name);
        }
        let symbol = |name: &str| Kind::Name(name.to_owned(), Spelling::Quoted);
        let kind = match &start.kind {
            Lexeme::Name(name, spelling) => Kind::Name(name.clone(), *spelling),
            Lexeme::Letters(letters) => Kind::Letters(letters.clone()),
            Lexeme::File(notation, path) => Kind::File(*notation, path.clone()),
            Lexeme::Sign("?") => Kind::Any,
            Lexeme::Sign("∅") => Kind::Nothing,
            Lexeme::Sign("0") => symbol(""),
            Lexeme::Sign(".#.") => symbol(".#."),
            Lexeme::Sign("\\") => return self.under(Unary::Derived("\\"), Self::atom),
            Lexeme::Sign("[" | "(") => return self.bracketed(),
            Lexeme::Sign("`") => return self.substitution(),
            _ => {
                let hint =
                    "`0` is the empty string; put `%` before a sign to use it as a character";
                return Err(Fault::new(start.text, "an expression is missing here", hint));
            }
        };
        self.advance();
        Ok(self.node(start, kind))
    }

    fn bracketed(&mut self) -> Parsed<'a> {
        let open = self.peek();
        let is_optional = self.sign() == "(";
        self.advance();
        if !is_optional && self.take("]") {
            return Ok(self.node(open, Kind::Letters(String::new())));
        }
        let inner = self.nested(|parser| parser.level(0))?;
        self.close(open, if is_optional { ")" } else { "]" })?;
        Ok(self.node(
            open,
            if is_optional {
                Kind::Unary(Unary::Repeat(0, Some(1)), inner.into())
            } else {
                inner.kind
            },
        ))
    }

    pub(super) fn close(&mut self, open: &Token<'a>, sign: &str) -> Parsed<'a, ()> {
        if self.take(sign) {
            return Ok(());
        }
        match self.peek().kind {
            Lexeme::End | Lexeme::Sign("]" | ")" | ";") => Err(Fault::new(
                open.text,
                format!("`{}` is not closed", open.text),
                format!("add `{sign}`"),
            )),
            _ => Err(self.unexpected()),
        }
    }

    /// The name of the function that is called here, and the number of tokens before its `(`.
    fn function(&self) -> Option<(String, usize)> {
        let length = 1 + usize::from(self.sign() == "_");
        let head = self.ahead().get(..=length)?;
        let touch = |pair: &[Token<'a>]| {
            self.source.span_of(pair[0].text).end == self.source.span_of(pair[1].text).start
        };
        let Lexeme::Name(name, Spelling::Bare | Spelling::Escaped) = &head[length - 1].kind else {
            return None;
        };
        let name = (head[length].kind == Lexeme::Sign("(") && head.windows(2).all(touch))
            .then(|| "_".repeat(length - 1) + name)?;
        (self.is_function)(&name).then_some((name, length))
    }

    fn call(&mut self, start: &Token<'a>, name: String) -> Parsed<'a> {
        let open = self.peek();
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.sign() == "," {
            self.advance();
            arguments.push(self.nested(|parser| parser.level(0))?);
        }
        self.close(open, ")")?;
        Ok(self.node(start, Kind::Call(name, arguments)))
    }

    fn substitution(&mut self) -> Parsed<'a> {
        const HINT: &str = "a substitution is written `[X, old, new]";
        let start = self.peek();
        self.advance();
        self.expect("[", HINT)?;
        let whole = self.nested(|parser| parser.level(0))?;
        self.expect(",", HINT)?;
        let old = self
            .symbol()
            .ok_or_else(|| Fault::new(self.peek().text, "a symbol is missing here", HINT))?;
        self.expect(",", HINT)?;
        let new = std::iter::from_fn(|| self.symbol()).collect();
        self.expect("]", HINT)?;
        Ok(self.node(start, Kind::Unary(Unary::Substitute(old, new), whole.into())))
    }

    fn symbol(&mut self) -> Option<String> {
        let name = match &self.peek().kind {
            Lexeme::Name(name, _) => name.clone(),
            Lexeme::Sign("0") => String::new(),
            _ => return None,
        };
        self.advance();
        Some(name)
    }

    pub(crate) fn unexpected(&self) -> Fault<'a> {
        let text = self.peek().text;
        let hint = match self.sign() {
            "]" | ")" => "remove it, or add the bracket that it closes".to_owned(),
            "_" => "a context follows `||` in a rule; write `%_` for the character".to_owned(),
            _ => format!(
                "check the brackets and the `;` before it, or write \"{text}\" for the symbol"
            ),
        };
        Fault::new(text, format!("`{text}` cannot stand here"), hint)
    }
}

fn suffix(lexeme: &Lexeme) -> Option<Unary> {
    Some(match *lexeme {
        Lexeme::Repeat(least, most) => Unary::Repeat(least, most),
        Lexeme::Weight(weight) => Unary::Weighted(weight),
        Lexeme::Sign("*") => Unary::Repeat(0, None),
        Lexeme::Sign("+") => Unary::Repeat(1, None),
        Lexeme::Sign(".u") => Unary::Project(Side::Upper),
        Lexeme::Sign(".l") => Unary::Project(Side::Lower),
        Lexeme::Sign(".i") => Unary::Invert,
        Lexeme::Sign(".r") => Unary::Reverse,
        Lexeme::Sign(".f") => Unary::EliminateFlags,
        _ => return None,
    })
}
